// Part of treerank.hpp: Newick text, and the names in it.
#ifndef TREERANK_NEWICK_HPP
#define TREERANK_NEWICK_HPP

#include "object.hpp"

#include <algorithm>
#include <memory>

namespace treerank {

/// A name for each label from 0. It never changes, and copies share one list.
class Names {
public:
    /// No names: a reader sorts the tree's own, and a writer lets the labels stand for themselves.
    Names() = default;
    /// Label i gets `names[i]`.
    explicit Names(const std::vector<std::string> &names) {
        std::vector<const char *> texts;
        for (const std::string &name : names) texts.push_back(detail::terminated(name));
        open(treerank_names_new, texts.data(), texts.size());
    }
    Names(std::initializer_list<std::string> names) : Names(std::vector<std::string>(names)) {}
    /// The names in the first tree of the text, sorted.
    static Names from_newick(std::string_view newick, Shape shape) {
        Names names;
        names.open(treerank_names_from_newick, newick.data(), newick.size(),
                   static_cast<treerank_shape>(shape));
        return names;
    }

    const treerank_names *get() const noexcept { return raw_.get(); }
    size_t size() const noexcept { return treerank_names_count(get()); }
    std::string operator[](size_t label) const {
        return detail::text(detail::short_text, treerank_names_get, get(), label);
    }
    std::vector<std::string> to_vector() const {
        std::vector<std::string> names(size());
        if (names.empty()) return names;
        std::string all = detail::text(0, treerank_names_get_all, get());
        const char *next = all.c_str();
        for (std::string &name : names) {
            name = next;
            next += name.size() + 1;
        }
        return names;
    }

private:
    template <class Open, class... Arguments> void open(Open constructor, Arguments... arguments) {
        raw_.reset(detail::call<treerank_names *>(constructor, arguments...), treerank_names_free);
    }
    std::shared_ptr<treerank_names> raw_;
};

namespace detail {

inline Object read_newick(std::string_view newick, Shape shape, const Names &names, size_t *used) {
    // With names there is no need to ask for the length, which takes a pass over the tree.
    Object parents(2 * names.size());
    size_t length = 0;
    auto read = [&] {
        return treerank_from_newick(newick.data(), newick.size(),
                                    static_cast<treerank_shape>(shape), names.get(),
                                    parents.data(), parents.size(), &length, used);
    };
    treerank_status status = read();
    parents.resize(length);
    require(status == TREERANK_BUFFER_TOO_SMALL ? read() : status);
    return parents;
}

} // namespace detail

/// The one tree in the text. An unlabelled or ordered shape ignores names.
inline Object from_newick(std::string_view newick, Shape shape, const Names &names = {}) {
    return detail::read_newick(newick, shape, names, nullptr);
}
/// Takes the first tree off the front of `newick`. Gives nothing once no tree is left.
inline std::optional<Object> next_newick(std::string_view &newick, Shape shape,
                                         const Names &names) {
    size_t used = 0;
    Object parents = detail::read_newick(newick, shape, names, &used);
    newick.remove_prefix(used);
    return parents.empty() ? std::nullopt : std::optional(std::move(parents));
}
/// What may have been misread in the first tree of the text, one line for each cause. Usually empty.
inline std::string newick_warnings(std::string_view newick, Shape shape) {
    return detail::text(detail::short_text, treerank_newick_warnings, newick.data(), newick.size(),
                        static_cast<treerank_shape>(shape));
}
/// An unlabelled or ordered shape is written with no names.
inline std::string to_newick(View parents, Shape shape, const Names &names = {}) {
    // Enough for names of about twenty bytes. Longer ones take a second pass.
    return detail::text(24 * parents.size(), treerank_to_newick, parents.data(), parents.size(),
                        static_cast<treerank_shape>(shape), names.get());
}

/// This thread's last failure, with vertices called by their `names` and other labels from `base`.
inline std::string last_error_with(size_t base, const Names &names = {}) {
    return detail::text(TREERANK_MAX_MESSAGE, treerank_last_error_with, base, names.get());
}

} // namespace treerank

#endif
