/* The edge matrices of ape's phylo objects. Each row is a parent and its child. The n tips are
 * numbered from 1, and the inner nodes from n + 1, which is the root. */

#include "glue.h"

#define NONE (-1)

static int32_t *scratch(size_t length) { return (int32_t *)R_alloc(length, sizeof(int32_t)); }

static void fill(int32_t *array, int length, int32_t value) {
    for (int i = 0; i < length; i++) array[i] = value;
}

/* The node, from 0, at `place` in the edge matrix of the tree at `index`. */
static int node_at(SEXP edge, R_xlen_t place, int nodes, int index) {
    double node = TYPEOF(edge) == INTSXP ? INTEGER(edge)[place] : REAL(edge)[place];
    if (!(node >= 1 && node <= nodes && node == (int)node)) {
        fail_at(TREERANK_MALFORMED, index, "edge %d has an end that is not a node from 1 to %d",
                (int)(place % (nodes - 1)) + 1, nodes);
    }
    return (int)node - 1;
}

/* Checks that `edge` is a tree whose childless nodes are the first n, and gives its parents. */
static int32_t *read_parents(SEXP edge, int n, int index) {
    int is_numeric = TYPEOF(edge) == INTSXP || TYPEOF(edge) == REALSXP;
    if (!is_numeric || !Rf_isMatrix(edge) || Rf_ncols(edge) != 2) {
        fail_at(TREERANK_MALFORMED, index, "`edge` is not a numeric matrix of two columns");
    }
    int edges = Rf_nrows(edge), nodes = edges + 1;
    if (nodes < n) fail_at(TREERANK_MALFORMED, index, "%d edges cannot join %d tips", edges, n);

    int32_t *parents = scratch(2 * (size_t)nodes), *children = parents + nodes;
    fill(parents, nodes, NONE);
    for (int row = 0; row < edges; row++) {
        int child = node_at(edge, (R_xlen_t)edges + row, nodes, index);
        if (parents[child] != NONE) {
            fail_at(TREERANK_MALFORMED, index, "node %d has two parents", child + 1);
        }
        parents[child] = node_at(edge, row, nodes, index);
    }
    require_ok_at(treerank_children(parents, (size_t)nodes, children), index);
    for (int node = 0; node < nodes; node++) {
        if ((node < n) == (children[node] == 0)) continue;
        fail_at(TREERANK_MALFORMED, index,
                node < n ? "tip %d has a child" : "node %d has no child and no tip label", node + 1);
    }
    return parents;
}

/* Keeps ape's numbers for the inner nodes, so that a message gives those. */
static void relabel_tips(const int32_t *parents, int nodes, const int *leaves, int n, int32_t *row) {
    for (int tip = 0; tip < n; tip++) row[leaves[tip] - 1] = parents[tip];
    for (int node = n; node < 2 * n - 1; node++) row[node] = node < nodes ? parents[node] : NONE;
}

/* For a tree with so many nodes of one child that it has more nodes than a row has entries. */
static treerank_status prune(const int32_t *parents, int nodes, const int *leaves, int n, int32_t *row) {
    int32_t *tips = scratch((size_t)n);
    for (int tip = 0; tip < n; tip++) tips[leaves[tip] - 1] = tip;
    return treerank_phylogeny_from_tree(parents, (size_t)nodes, tips, (size_t)n, row);
}

/* `edges` is a list of edge matrices. `labels` has a column for each, or one for all, which is a
 * permutation of 1 to n that gives each tip's leaf. */
SEXP r_from_phylo(SEXP edges, SEXP labels) {
    int count = LENGTH(edges), n = Rf_nrows(labels), is_shared = Rf_ncols(labels) == 1;
    size_t length = 2 * (size_t)n - 1;
    SEXP rows = PROTECT(Rf_allocMatrix(INTSXP, (int)length, count));
    const void *scratch_mark = vmaxget();
    for (int i = 0; i < count; i++) {
        pace(i, count, length);
        const int *leaves = INTEGER(labels) + (is_shared ? 0 : (size_t)i * (size_t)n);
        const int32_t *parents = read_parents(VECTOR_ELT(edges, i), n, i);
        int nodes = Rf_nrows(VECTOR_ELT(edges, i)) + 1;
        int32_t *row = INTEGER(rows) + (size_t)i * length;
        if ((size_t)nodes <= length) {
            relabel_tips(parents, nodes, leaves, n, row);
        } else {
            require_ok_at(prune(parents, nodes, leaves, n, row), i);
        }
        vmaxset(scratch_mark);
    }
    UNPROTECT(1);
    return rows;
}

/* A phylogeny with lists of children. Each array has 2n entries, since a tree of one leaf gains a
 * root. */
typedef struct {
    int n, root, edge_count;
    int32_t *parent, *first_child, *last_child, *next_sibling, *number;
} Tree;

/* ape's root is an inner node, and the library's may be a leaf. */
static void root_at_inner_vertex(Tree *tree) {
    int n = tree->n, leaf = 0;
    while (leaf < n && tree->parent[leaf] != NONE) leaf++;
    if (leaf == n) return;
    if (n <= 2) {
        fill(tree->parent, n, n);
        return;
    }
    int neighbour = n;
    while (tree->parent[neighbour] != leaf) neighbour++;
    tree->parent[leaf] = neighbour;
    tree->parent[neighbour] = NONE;
}

/* Climbs from each leaf until it meets an earlier climb, so children come by their smallest leaf. */
static void link_children(Tree *tree) {
    fill(tree->first_child, 2 * tree->n, NONE);
    tree->edge_count = 0;
    for (int leaf = 0; leaf < tree->n; leaf++) {
        for (int vertex = leaf, is_new = 1; is_new; vertex = tree->parent[vertex]) {
            int parent = tree->parent[vertex];
            if (parent == NONE) {
                tree->root = vertex;
                break;
            }
            is_new = tree->first_child[parent] == NONE;
            *(is_new ? &tree->first_child[parent] : &tree->next_sibling[tree->last_child[parent]]) = vertex;
            tree->last_child[parent] = vertex;
            tree->next_sibling[vertex] = NONE;
            tree->edge_count++;
        }
    }
}

/* Writes the edges in preorder, which ape calls cladewise, and numbers the inner nodes likewise. */
static void write_edges(Tree *tree, int *from, int *to) {
    int last_number = tree->number[tree->root] = tree->n + 1;
    int vertex = tree->first_child[tree->root];
    for (int row = 0; row < tree->edge_count; row++) {
        from[row] = tree->number[tree->parent[vertex]];
        if (vertex >= tree->n) {
            to[row] = tree->number[vertex] = ++last_number;
            vertex = tree->first_child[vertex];
            continue;
        }
        to[row] = vertex + 1;
        while (vertex != tree->root && tree->next_sibling[vertex] == NONE) vertex = tree->parent[vertex];
        if (vertex != tree->root) vertex = tree->next_sibling[vertex];
    }
}

static int has_wide_root(const Tree *tree) {
    int first = tree->first_child[tree->root], last = tree->last_child[tree->root];
    return first != last && tree->next_sibling[first] != last;
}

/* A phylo whose attributes all trees share. ape takes a root of over two children for no root
 * unless the tree has a root edge. */
static SEXP new_template(SEXP tip_labels, int has_root_edge) {
    const char *fields[] = {"edge", "Nnode", "", "", ""};
    int has_labels = !Rf_isNull(tip_labels);
    if (has_labels) fields[2] = "tip.label";
    if (has_root_edge) fields[2 + has_labels] = "root.edge";
    SEXP phylo = PROTECT(Rf_mkNamed(VECSXP, fields));
    if (has_labels) SET_VECTOR_ELT(phylo, 2, tip_labels);
    if (has_root_edge) SET_VECTOR_ELT(phylo, 2 + has_labels, Rf_ScalarReal(0));
    Rf_setAttrib(phylo, R_ClassSymbol, PROTECT(Rf_mkString("phylo")));
    SEXP order = PROTECT(Rf_mkString("cladewise"));
    Rf_setAttrib(phylo, Rf_install("order"), order);
    UNPROTECT(3);
    return phylo;
}

/* Takes rows that the library wrote. Gives a list of phylo objects, with `tip_labels` unless NULL. */
SEXP r_to_phylo(SEXP rows, SEXP rooted, SEXP tip_labels) {
    size_t length = (size_t)Rf_nrows(rows), room = length + 1;
    int count = Rf_ncols(rows), is_rooted = Rf_asLogical(rooted);
    Tree tree = {.n = (int)(room / 2), .parent = scratch(room), .first_child = scratch(room),
                 .last_child = scratch(room), .next_sibling = scratch(room), .number = scratch(room)};
    SEXP trees = PROTECT(Rf_allocVector(VECSXP, count));
    SEXP plain = PROTECT(new_template(tip_labels, 0));
    SEXP with_root_edge = PROTECT(is_rooted ? new_template(tip_labels, 1) : plain);
    /* Allocation is most of the time, so a tree shares its dimensions and Nnode with the last. */
    SEXP last_edge = R_NilValue, inner_count = R_NilValue;
    for (int i = 0, last_edge_count = 0; i < count; i++) {
        pace(i, count, length);
        Memcpy(tree.parent, INTEGER(rows) + (size_t)i * length, length);
        tree.parent[length] = NONE;
        root_at_inner_vertex(&tree);
        link_children(&tree);

        SEXP template = has_wide_root(&tree) ? with_root_edge : plain;
        SEXP phylo = SET_VECTOR_ELT(trees, i, Rf_shallow_duplicate(template));
        int is_like_last = tree.edge_count == last_edge_count;
        last_edge = SET_VECTOR_ELT(phylo, 0, is_like_last ? Rf_shallow_duplicate(last_edge)
                                                          : Rf_allocMatrix(INTSXP, tree.edge_count, 2));
        if (!is_like_last) inner_count = Rf_ScalarInteger(tree.edge_count + 1 - tree.n);
        SET_VECTOR_ELT(phylo, 1, inner_count);
        write_edges(&tree, INTEGER(last_edge), INTEGER(last_edge) + tree.edge_count);
        last_edge_count = tree.edge_count;
    }
    UNPROTECT(3);
    return trees;
}
