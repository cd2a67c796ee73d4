/* Ranks an igraph graph, and makes a graph of an unranked tree. Needs igraph 0.10 or later.
 *
 *     cc graphs.c $(pkg-config --cflags --libs treerank igraph)
 *
 * igraph's default error handler ends the program, so its calls go unchecked here.
 */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include <igraph.h>
#include <treerank.h>

/* Fills parents, which has an entry for each vertex. The direction of edges is ignored. */
static treerank_status graph_to_parents(const igraph_t *graph, int32_t *parents) {
    igraph_integer_t n = igraph_vcount(graph);
    /* treerank_from_edges reads n - 1 edges, and finds every other fault itself. */
    if (igraph_ecount(graph) != n - 1) return TREERANK_MALFORMED;
    int32_t *edges = malloc(2 * (size_t)n * sizeof *edges);
    if (!edges) return TREERANK_OUT_OF_MEMORY;
    for (igraph_integer_t edge = 0; edge < n - 1; edge++) {
        edges[2 * edge] = (int32_t)IGRAPH_FROM(graph, edge);
        edges[2 * edge + 1] = (int32_t)IGRAPH_TO(graph, edge);
    }
    treerank_status status = treerank_from_edges(edges, (size_t)n, parents);
    free(edges);
    return status;
}

/* Takes a tree as treerank writes it, rooted at 0. The caller destroys the graph. */
static void parents_to_graph(const int32_t *parents, igraph_integer_t n, igraph_t *graph) {
    igraph_vector_int_t edges;
    igraph_vector_int_init(&edges, 2 * (n - 1));
    for (igraph_integer_t v = 1; v < n; v++) {
        VECTOR(edges)[2 * v - 2] = v;
        VECTOR(edges)[2 * v - 1] = parents[v];
    }
    igraph_create(graph, &edges, n, IGRAPH_UNDIRECTED);
    igraph_vector_int_destroy(&edges);
}

static int report_failure(void) {
    fprintf(stderr, "%s\n", treerank_last_error());
    return 1;
}

int main(void) {
    enum { N = 9 };
    treerank_family *family;
    if (treerank_trees_with_leaf_count(N, 5, &family)) return report_failure();

    igraph_t graph;
    int32_t parents[N];
    uint64_t rank;
    igraph_small(&graph, N, IGRAPH_UNDIRECTED, 0,1, 0,4, 0,5, 1,2, 1,6, 6,7, 6,3, 3,8, -1);
    if (graph_to_parents(&graph, parents)) return report_failure();
    if (treerank_rank_u64(family, parents, N, &rank)) return report_failure();
    printf("rank %" PRIu64 "\n", rank);

    igraph_add_edge(&graph, 2, 8);
    printf("with one more edge, the status is %d\n", (int)graph_to_parents(&graph, parents));
    igraph_destroy(&graph);

    if (treerank_unrank_u64(family, 600000, parents, N)) return report_failure();
    parents_to_graph(parents, N, &graph);
    igraph_bool_t is_tree;
    igraph_is_tree(&graph, &is_tree, NULL, IGRAPH_ALL);
    printf("igraph finds rank 600000 to be %s, with these edges:\n",
           is_tree ? "a tree" : "no tree");
    igraph_write_graph_edgelist(&graph, stdout);

    igraph_destroy(&graph);
    treerank_family_free(family);
    return 0;
}
