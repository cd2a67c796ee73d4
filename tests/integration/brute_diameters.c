/* Prints the histogram of diameters of the trees with N vertices and K leaves, without treerank:
 * it decodes every Prüfer sequence and measures every distance. */
#include <stdio.h>
#include <stdlib.h>

enum { MOST = 10 };

/* The diameter of the sequence's tree, or -1 if it has another number of leaves. */
static int measure(const int *sequence, int n, int leaves) {
    int uses[MOST] = {0}, removed[MOST], distance[MOST][MOST] = {{0}};
    for (int i = 0; i < n - 2; i++) uses[sequence[i]]++;
    for (int v = 0; v < n; v++) leaves -= uses[v] == 0;
    if (leaves != 0) return -1;

    for (int i = 0; i < n - 1; i++) {
        int leaf = 0;
        while (uses[leaf] != 0) leaf++;
        removed[i] = leaf;
        uses[leaf] = -1;
        if (i < n - 2) uses[sequence[i]]--;
    }
    removed[n - 1] = n - 1;

    /* Put the vertices back, each one step further from the rest than its neighbour is. */
    int longest = 0;
    for (int i = n - 2; i >= 0; i--) {
        int v = removed[i], neighbour = i < n - 2 ? sequence[i] : n - 1;
        for (int j = i + 1; j < n; j++) {
            int w = removed[j];
            distance[v][w] = distance[w][v] = distance[neighbour][w] + 1;
            if (distance[v][w] > longest) longest = distance[v][w];
        }
    }
    return longest;
}

int main(int argc, char **argv) {
    int n = argc == 3 ? atoi(argv[1]) : 0;
    if (n < 2 || n > MOST) {
        fprintf(stderr, "usage: brute_diameters N K, with N from 2 to %d\n", MOST);
        return 1;
    }
    int leaves = atoi(argv[2]), sequence[MOST] = {0};
    long histogram[MOST] = {0};
    while (sequence[n - 2] == 0) {
        int length = measure(sequence, n, leaves);
        if (length >= 0) histogram[length]++;
        for (int i = 0; ++sequence[i] == n; i++) sequence[i] = 0;
    }
    for (int length = 0; length < n; length++)
        if (histogram[length]) printf("%d %ld\n", length, histogram[length]);
    return 0;
}
