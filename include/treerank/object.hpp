// Part of treerank.hpp: objects, and borrowed views of them.
#ifndef TREERANK_OBJECT_HPP
#define TREERANK_OBJECT_HPP

#include "error.hpp"

#include <iterator>
#include <vector>

namespace treerank {

/// A parent array, a subset, a permutation or a partition.
using Object = std::vector<int32_t>;
using Edges = std::vector<std::pair<int32_t, int32_t>>;

/// What a family's objects are. treerank.h describes each.
enum class Shape : treerank_shape {
    none = TREERANK_SHAPE_NONE,
    unrooted_tree = TREERANK_SHAPE_UNROOTED_TREE,
    rooted_forest = TREERANK_SHAPE_ROOTED_FOREST,
    rooted_phylogeny = TREERANK_SHAPE_ROOTED_PHYLOGENY,
    unrooted_phylogeny = TREERANK_SHAPE_UNROOTED_PHYLOGENY,
    subset = TREERANK_SHAPE_SUBSET,
    permutation = TREERANK_SHAPE_PERMUTATION,
    set_partition = TREERANK_SHAPE_SET_PARTITION,
    unlabelled_tree = TREERANK_SHAPE_UNLABELLED_TREE,
    unlabelled_rooted_tree = TREERANK_SHAPE_UNLABELLED_ROOTED_TREE,
    unlabelled_rooted_phylogeny = TREERANK_SHAPE_UNLABELLED_ROOTED_PHYLOGENY,
    unlabelled_unrooted_phylogeny = TREERANK_SHAPE_UNLABELLED_UNROOTED_PHYLOGENY,
    ordered_tree = TREERANK_SHAPE_ORDERED_TREE,
};

/// A sum of the TREERANK_RULE bits.
inline uint32_t shape_rules(Shape shape) noexcept {
    return treerank_shape_rules(static_cast<treerank_shape>(shape));
}
/// The shape with a name such as "rooted_forest", or `Shape::none`.
inline Shape shape_named(const std::string &name) {
    return static_cast<Shape>(treerank_shape_named(detail::terminated(name)));
}

/// Borrowed input: a vector, an array, a span, a braced list, or a pointer and a length.
class View {
public:
    View(const int32_t *data, size_t size) noexcept : data_(data), size_(size) {}
    View(std::initializer_list<int32_t> list) noexcept : View(list.begin(), list.size()) {}
    template <class Array, class = decltype(std::data(std::declval<const Array &>()))>
    View(const Array &array) noexcept : View(std::data(array), std::size(array)) {}
    const int32_t *data() const noexcept { return data_; }
    size_t size() const noexcept { return size_; }

private:
    const int32_t *data_;
    size_t size_;
};

namespace detail {

inline Object room_for(size_t rows, size_t length) {
    if (length != 0 && rows > Object().max_size() / length)
        throw Error(TREERANK_INVALID_ARGUMENT, std::to_string(rows) + " rows are too many to hold");
    return Object(rows * length);
}

inline std::vector<Object> split(const Object &flat, size_t rows, size_t length) {
    std::vector<Object> objects(rows);
    for (size_t row = 0; row < rows; row++)
        objects[row].assign(flat.data() + row * length, flat.data() + (row + 1) * length);
    return objects;
}

inline Object ends_of(const Edges &edges) {
    Object ends;
    for (auto [from, to] : edges) ends.insert(ends.end(), {from, to});
    return ends;
}

} // namespace detail

} // namespace treerank

#endif
