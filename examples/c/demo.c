/* Ranks a tree in each family that it belongs to, and unranks it again.
 *   demo          the paper's tree, then a random tree on 1,000 vertices
 *   demo TREE     a parent array such as "[-1, 0, 0]" or "-1 0 0"
 *   demo -        the same, from standard input */
#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <treerank.h>

enum { MOST_VERTICES_SHOWN = 30, MOST_DIGITS_SHOWN = 400, MOST_TEXT_QUOTED = 20 };

typedef struct {
    int32_t *parents;
    size_t n;
} tree;

static void quit(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fflush(stdout);
    fputs("demo: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    exit(EXIT_FAILURE);
}

static void require(treerank_status status) {
    if (status != TREERANK_OK) quit("%s", treerank_last_error());
}

static void *resize(void *memory, size_t size) {
    memory = realloc(memory, size);
    if (!memory) quit("out of memory");
    return memory;
}

static void *allocate(size_t size) {
    return resize(NULL, size);
}

static char *read_standard_input(void) {
    size_t length = 0, capacity = 4096;
    char *text = allocate(capacity);
    while ((length += fread(text + length, 1, capacity - length, stdin)) == capacity)
        text = resize(text, capacity *= 2);
    if (ferror(stdin) || memchr(text, '\0', length)) quit("cannot read standard input as text");
    text[length] = '\0';
    return text;
}

static const char *skip_space(const char *text) {
    while (isspace((unsigned char)*text)) text++;
    return text;
}

static int32_t parse_parent(const char **text, size_t vertex) {
    const char *word = *text;
    size_t length = strcspn(word, ",]) \t\r\n");
    int quoted = length == 0 ? 1 : length > MOST_TEXT_QUOTED ? MOST_TEXT_QUOTED : (int)length;
    char *end;
    errno = 0;
    long parent = strtol(word, &end, 10);
    if (length == 0 || end != word + length)
        quit("the parent of vertex %zu should be an integer, not \"%.*s\"", vertex, quoted, word);
    if (errno == ERANGE || parent < INT32_MIN || parent > INT32_MAX)
        quit("the parent of vertex %zu does not fit 32 bits", vertex);
    *text = end;
    return (int32_t)parent;
}

static tree parse_tree(const char *text) {
    tree parsed = {allocate((strlen(text) / 2 + 1) * sizeof(int32_t)), 0};
    text = skip_space(text);
    char closing = *text == '[' ? ']' : *text == '(' ? ')' : '\0';
    if (closing) text = skip_space(text + 1);
    while (*text && *text != closing) {
        parsed.parents[parsed.n] = parse_parent(&text, parsed.n);
        parsed.n++;
        text = skip_space(text);
        if (*text == ',') text = skip_space(text + 1);
    }
    if (*text != closing) quit("the closing '%c' is missing", closing);
    if (closing && *skip_space(text + 1)) quit("there is text after the closing '%c'", closing);
    if (parsed.n == 0) quit("the tree is empty; give each vertex's parent, as in \"[-1, 0, 0]\"");
    return parsed;
}

static void print_tree(const int32_t *parents, size_t n) {
    for (size_t v = 0; v < n && v < MOST_VERTICES_SHOWN; v++)
        printf("%s%d", v ? ", " : "[", (int)parents[v]);
    puts(n > MOST_VERTICES_SHOWN ? ", ...]" : "]");
}

static void print_number(const char *label, const uint8_t *number, size_t size) {
    size_t capacity = 3 * size + 2;
    char *text = allocate(capacity);
    require(treerank_to_decimal(number, size, text, capacity, NULL));
    size_t digits = strlen(text);
    if (digits <= MOST_DIGITS_SHOWN) printf("    %-7s %s\n", label, text);
    else printf("    %-7s %.20s...%s (%zu digits)\n", label, text, text + digits - 20, digits);
    free(text);
}

static treerank_status there_and_back(const treerank_family *family, tree given) {
    size_t size;
    treerank_status status = treerank_rank_size(family, &size);
    if (status != TREERANK_OK) return status;
    uint8_t *count = allocate(size), *rank = allocate(size);
    int32_t *back = allocate(given.n * sizeof *back);

    require(treerank_count(family, count, size));
    print_number("count", count, size);
    status = treerank_rank(family, given.parents, given.n, rank, size);
    if (status == TREERANK_OK) {
        print_number("rank", rank, size);
        status = treerank_unrank(family, rank, size, back, given.n);
    }
    if (status == TREERANK_OK) {
        if (memcmp(back, given.parents, given.n * sizeof *back) != 0)
            quit("unranking gave another tree");
        puts("    unrank  the same tree");
    }
    free(count);
    free(rank);
    free(back);
    return status;
}

/* Frees the family. A tree that is too large for one family may still fit the next. */
static void show_family(const char *title, treerank_family *family, tree given) {
    printf("  Among %s\n", title);
    fflush(stdout);
    treerank_status status = there_and_back(family, given);
    if (status == TREERANK_TOO_LARGE) printf("    too large: %s\n", treerank_last_error());
    else require(status);
    treerank_family_free(family);
}

static void show_tree(const char *title, tree given) {
    size_t n = given.n, k = 0;
    int32_t *degrees = allocate(n * sizeof *degrees), *leaves = allocate(n * sizeof *leaves);
    require(treerank_degrees(given.parents, n, degrees));
    for (size_t v = 0; v < n; v++)
        if (degrees[v] == 1) leaves[k++] = (int32_t)v;
    printf("%s has %zu %s and %zu leaves: ", title, n, n == 1 ? "vertex" : "vertices", k);
    print_tree(given.parents, n);
    if (given.parents[0] != -1) {
        require(treerank_reroot(given.parents, n, 0));
        printf("Trees are unrooted, and unranking writes this one from vertex 0: ");
        print_tree(given.parents, n);
    }

    treerank_family *family;
    require(treerank_trees(n, &family));
    show_family("all trees on these vertices", family, given);
    require(treerank_trees_with_leaf_count(n, k, &family));
    show_family("those with as many leaves", family, given);
    require(treerank_trees_with_leaves(n, leaves, k, &family));
    show_family("those with the same leaves", family, given);
    require(treerank_trees_with_degree_multiset(n, degrees, &family));
    show_family("those with the same degrees in any order", family, given);
    require(treerank_trees_with_degrees(n, degrees, &family));
    show_family("those with the same degrees", family, given);
    free(degrees);
    free(leaves);
    free(given.parents);
}

static tree random_tree(size_t n, size_t leaves) {
    tree drawn = {allocate(n * sizeof(int32_t)), n};
    treerank_family *family;
    treerank_sampler *sampler;
    require(treerank_trees_with_leaf_count(n, leaves, &family));
    require(treerank_sampler_new(family, 1, 0, &sampler));
    require(treerank_sampler_next(sampler, drawn.parents, n, 1));
    treerank_sampler_free(sampler);
    treerank_family_free(family);
    return drawn;
}

int main(int argc, char **argv) {
    if (argc > 2) quit("give the tree as one argument, in quotes");
    if (argc == 2) {
        char *input = strcmp(argv[1], "-") == 0 ? read_standard_input() : NULL;
        show_tree("Your tree", parse_tree(input ? input : argv[1]));
        free(input);
    } else {
        show_tree("The paper's tree", parse_tree("[-1, 0, 1, 6, 0, 0, 1, 6, 3]"));
        putchar('\n');
        show_tree("A random tree", random_tree(1000, 368));
    }
    return EXIT_SUCCESS;
}
