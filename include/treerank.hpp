// treerank for C++17: owning handles, exceptions and range-for over treerank.h, which gives the
// meaning, errors and cost of each call. Trees are unrooted, and labels start at 0.
#ifndef TREERANK_HPP
#define TREERANK_HPP

#include "treerank.h"

#include <algorithm>
#include <exception>
#include <functional>
#include <iterator>
#include <memory>
#include <optional>
#include <ostream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace treerank {

/// A parent array, a subset, a permutation or a partition.
using Object = std::vector<int32_t>;
using Bytes = std::vector<uint8_t>;
/// Gets the fraction done, and returns true to cancel. What it throws reaches the caller.
using Progress = std::function<bool(double)>;

/// A failed call: `what()` names the cause, and `row()` is the first row that a batch did not do.
class Error : public std::runtime_error {
public:
    Error(treerank_status status, const std::string &message, std::optional<size_t> row = {})
        : std::runtime_error(message), status_(status), row_(row) {}
    treerank_status status() const noexcept { return status_; }
    std::optional<size_t> row() const noexcept { return row_; }

private:
    treerank_status status_;
    std::optional<size_t> row_;
};

class Family;

namespace detail {

// An exception must not unwind through the library, so it waits here while the call is cancelled.
inline thread_local std::exception_ptr thrown_by_progress;

inline int32_t report(void *progress, double fraction) noexcept {
    try {
        return (*static_cast<Progress *>(progress))(fraction);
    } catch (...) {
        thrown_by_progress = std::current_exception();
        return 1;
    }
}

inline void require(treerank_status status, std::optional<size_t> row = {}) {
    if (status == TREERANK_OK) return;
    if (thrown_by_progress) std::rethrow_exception(std::exchange(thrown_by_progress, nullptr));
    throw Error(status, treerank_last_error(), row);
}

// Owns a C handle, and shares the callback that the handle points to.
template <class Raw> class Handle {
public:
    Raw *get() const noexcept { return raw_.get(); }
    /// The entries in one object.
    size_t length() const noexcept { return length_; }

protected:
    friend class treerank::Family;
    Handle(Raw *raw, void (*release)(Raw *), size_t length, std::shared_ptr<Progress> progress)
        : progress_(std::move(progress)), raw_(raw, release), length_(length) {}
    std::shared_ptr<Progress> progress_;

private:
    std::unique_ptr<Raw, void (*)(Raw *)> raw_;
    size_t length_;
};

// Calls a C function whose last parameter is its result.
template <class Result, class Function, class... Arguments>
Result call(Function function, Arguments... arguments) {
    Result result{};
    require(function(arguments..., &result));
    return result;
}

inline Object room_for(size_t rows, size_t length) {
    if (length != 0 && rows > Object().max_size() / length)
        throw Error(TREERANK_INVALID_ARGUMENT, std::to_string(rows) + " rows are too many to hold");
    return Object(rows * length);
}

// No rank is longer than its object. Asking for the rank size instead would force the count, which
// may take long where ranking is refused at once.
inline size_t room_for_rank(size_t length) { return sizeof(int32_t) * length + 1; }

inline std::vector<Object> split(const Object &flat, size_t rows, size_t length) {
    std::vector<Object> objects(rows);
    for (size_t row = 0; row < rows; row++)
        objects[row].assign(flat.data() + row * length, flat.data() + (row + 1) * length);
    return objects;
}

} // namespace detail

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

/// A rank or a count of any size. It compares, hashes and prints by value.
class Rank {
public:
    Rank() = default;
    template <class Integer, std::enable_if_t<std::is_integral_v<Integer>, int> = 0>
    Rank(Integer value) {
        if constexpr (std::is_signed_v<Integer>)
            if (value < 0) throw Error(TREERANK_INVALID_ARGUMENT, "a rank cannot be negative");
        for (auto rest = +value; rest != 0; rest >>= 8)
            bytes_.insert(bytes_.begin(), static_cast<uint8_t>(rest));
    }
    explicit Rank(const std::string &decimal) {
        if (decimal.find('\0') != std::string::npos)
            throw Error(TREERANK_INVALID_ARGUMENT, "the text holds a NUL, which is not a digit");
        Bytes number(decimal.size() / 2 + 1);
        detail::require(treerank_from_decimal(decimal.c_str(), number.data(), number.size()));
        *this = from_bytes(number);
    }
    static Rank from_bytes(const uint8_t *big_endian, size_t size) {
        const uint8_t *end = big_endian + size;
        Rank rank;
        rank.bytes_.assign(std::find_if(big_endian, end, [](uint8_t byte) { return byte; }), end);
        return rank;
    }
    static Rank from_bytes(const Bytes &bytes) { return from_bytes(bytes.data(), bytes.size()); }

    /// Big-endian with no zeros in front, so 0 has no bytes.
    const Bytes &bytes() const noexcept { return bytes_; }
    /// Big-endian in exactly `size` bytes, as the C interface writes it.
    Bytes to_bytes(size_t size) const {
        if (size < bytes_.size())
            throw Error(TREERANK_BUFFER_TOO_SMALL, "the number needs " +
                        std::to_string(bytes_.size()) + " bytes, not " + std::to_string(size));
        Bytes padded(size);
        std::copy_backward(bytes_.begin(), bytes_.end(), padded.end());
        return padded;
    }
    uint64_t to_u64() const {
        uint64_t value = 0;
        for (uint8_t byte : to_bytes(8)) value = value << 8 | byte;
        return value;
    }
    std::string to_string() const {
        std::vector<char> text(3 * bytes_.size() + 2);
        detail::require(
            treerank_to_decimal(bytes_.data(), bytes_.size(), text.data(), text.size(), nullptr));
        return text.data();
    }

    friend bool operator==(const Rank &a, const Rank &b) { return a.bytes_ == b.bytes_; }
    friend bool operator<(const Rank &a, const Rank &b) {
        if (a.bytes_.size() != b.bytes_.size()) return a.bytes_.size() < b.bytes_.size();
        return a.bytes_ < b.bytes_;
    }
    friend bool operator!=(const Rank &a, const Rank &b) { return !(a == b); }
    friend bool operator>(const Rank &a, const Rank &b) { return b < a; }
    friend bool operator<=(const Rank &a, const Rank &b) { return !(b < a); }
    friend bool operator>=(const Rank &a, const Rank &b) { return !(a < b); }
    friend std::ostream &operator<<(std::ostream &out, const Rank &rank) {
        return out << rank.to_string();
    }

private:
    Bytes bytes_;
};

/// One pass over a range of ranks, in order. It may outlive its family.
class Cursor : public detail::Handle<treerank_cursor> {
public:
    /// Takes one object at a time, so that `rank()` in a loop is where to go on after that object.
    class iterator {
    public:
        using iterator_category = std::input_iterator_tag;
        using value_type = Object;
        using difference_type = std::ptrdiff_t;
        using pointer = const Object *;
        using reference = const Object &;

        iterator() = default;
        explicit iterator(std::shared_ptr<Cursor> cursor)
            : cursor_(std::move(cursor)), object_(cursor_->length()) { ++*this; }
        reference operator*() const { return object_; }
        pointer operator->() const { return &object_; }
        iterator &operator++() {
            if (cursor_->next(object_.data(), 1) == 0) cursor_.reset();
            return *this;
        }
        iterator operator++(int) {
            iterator before = *this;
            ++*this;
            return before;
        }
        bool operator==(const iterator &other) const { return cursor_ == other.cursor_; }
        bool operator!=(const iterator &other) const { return cursor_ != other.cursor_; }

    private:
        std::shared_ptr<Cursor> cursor_;
        Object object_;
    };

    iterator begin() { return iterator(std::shared_ptr<Cursor>(this, [](Cursor *) {})); }
    iterator end() { return {}; }
    /// Writes up to `rows` objects one after another, and returns how many.
    size_t next(int32_t *objects, size_t rows) {
        return detail::call<size_t>(treerank_cursor_next, get(), objects, length(), rows);
    }
    std::vector<Object> next(size_t rows) {
        Object flat = detail::room_for(rows, length());
        return detail::split(flat, next(flat.data(), rows), length());
    }
    /// The rank of the next object.
    Rank rank() const {
        // The family may be gone, and asking it for the size up front would force its count.
        for (Bytes rank(16);; rank.resize(4 * rank.size())) {
            treerank_status status = treerank_cursor_rank(get(), rank.data(), rank.size());
            if (status == TREERANK_BUFFER_TOO_SMALL) continue;
            detail::require(status);
            return Rank::from_bytes(rank);
        }
    }
    using Handle::Handle;
};

/// An endless supply of uniform members. It may outlive its family.
class Sampler : public detail::Handle<treerank_sampler> {
public:
    /// Writes `rows` objects one after another.
    void next(int32_t *objects, size_t rows) {
        detail::require(treerank_sampler_next(get(), objects, length(), rows));
    }
    Object next() { return std::move(next(1).front()); }
    std::vector<Object> next(size_t rows) {
        Object flat = detail::room_for(rows, length());
        next(flat.data(), rows);
        return detail::split(flat, rows, length());
    }
    using Handle::Handle;
};

/// A finite, ordered set of objects. Any number of threads may share a const one.
class Family : public detail::Handle<treerank_family> {
public:
    /// Takes ownership of a handle from the C interface.
    explicit Family(treerank_family *handle) noexcept
        : Handle(handle, treerank_family_free, treerank_length(handle), nullptr) {}

    void set_memory_limit(size_t size) { detail::require(treerank_set_memory_limit(get(), size)); }
    void set_threads(size_t threads) { detail::require(treerank_set_threads(get(), threads)); }
    /// An empty function turns reports off.
    void set_progress(Progress progress) {
        auto kept = progress ? std::make_shared<Progress>(std::move(progress)) : nullptr;
        detail::require(treerank_set_progress(get(), kept ? detail::report : nullptr, kept.get()));
        progress_ = std::move(kept);
    }

    size_t rank_size() const { return detail::call<size_t>(treerank_rank_size, get()); }
    Rank count() const {
        Bytes count(rank_size());
        detail::require(treerank_count(get(), count.data(), count.size()));
        return Rank::from_bytes(count);
    }
    /// Throws the reason if `object` is not a member.
    void check(View object) const {
        detail::require(treerank_check(get(), object.data(), object.size()));
    }
    bool contains(View object) const {
        treerank_status status = treerank_check(get(), object.data(), object.size());
        if (status == TREERANK_INVALID_ARGUMENT || status == TREERANK_MALFORMED ||
            status == TREERANK_NOT_IN_FAMILY) return false;
        detail::require(status);
        return true;
    }
    Rank rank(View object) const {
        Bytes out(detail::room_for_rank(object.size()));
        detail::require(treerank_rank(get(), object.data(), object.size(), out.data(), out.size()));
        return Rank::from_bytes(out);
    }
    Object unrank(const Rank &rank) const {
        Object object(length());
        const Bytes &in = rank.bytes();
        detail::require(treerank_unrank(get(), in.data(), in.size(), object.data(), length()));
        return object;
    }

    uint64_t count_u64() const { return detail::call<uint64_t>(treerank_count_u64, get()); }
    uint64_t rank_u64(View object) const {
        return detail::call<uint64_t>(treerank_rank_u64, get(), object.data(), object.size());
    }
    /// Reuses the storage of `object`.
    void unrank_u64(uint64_t rank, Object &object) const {
        object.resize(length());
        detail::require(treerank_unrank_u64(get(), rank, object.data(), object.size()));
    }

    std::vector<Rank> rank_many(const std::vector<Object> &objects) const {
        size_t rows = 0, size = detail::room_for_rank(length()), done = 0;
        Object flat;
        for (; rows < objects.size() && objects[rows].size() == length(); rows++)
            flat.insert(flat.end(), objects[rows].begin(), objects[rows].end());
        Bytes bytes(rows * size);
        treerank_status status =
            treerank_rank_many(get(), flat.data(), length(), bytes.data(), size, rows, &done);
        if (status == TREERANK_OK && rows < objects.size())
            status = treerank_check(get(), objects[rows].data(), objects[rows].size());
        detail::require(status, done);
        std::vector<Rank> ranks(rows);
        for (size_t row = 0; row < rows; row++)
            ranks[row] = Rank::from_bytes(&bytes[row * size], size);
        return ranks;
    }
    std::vector<Object> unrank_many(const std::vector<Rank> &ranks) const {
        size_t rows = ranks.size(), size = 0, done = 0;
        for (const Rank &rank : ranks) size = std::max(size, rank.bytes().size());
        Bytes bytes(rows * size);
        uint8_t *row_end = bytes.data();
        for (const Rank &rank : ranks)
            std::copy_backward(rank.bytes().begin(), rank.bytes().end(), row_end += size);
        Object flat = detail::room_for(rows, length());
        treerank_status status =
            treerank_unrank_many(get(), bytes.data(), size, flat.data(), length(), rows, &done);
        detail::require(status, done);
        return detail::split(flat, rows, length());
    }

    /// The ranks [first, end), or from `first` to the last.
    Cursor cursor(const Rank &first = {}, const std::optional<Rank> &end = {}) const {
        size_t size = std::max({size_t{1}, first.bytes().size(), end ? end->bytes().size() : 0});
        Bytes from = first.to_bytes(size), to = end.value_or(Rank()).to_bytes(size);
        auto raw = detail::call<treerank_cursor *>(treerank_cursor_new, get(), from.data(),
                                                   end ? to.data() : nullptr, size);
        return {raw, treerank_cursor_free, length(), progress_};
    }
    Cursor::iterator begin() const { return Cursor::iterator(std::make_shared<Cursor>(cursor())); }
    Cursor::iterator end() const { return {}; }
    /// The first rank and the end of one of `shards` nearly equal parts.
    std::pair<Rank, Rank> shard_bounds(uint64_t index, uint64_t shards) const {
        Bytes from(rank_size()), to(from.size());
        detail::require(treerank_shard(get(), index, shards, from.data(), to.data(), to.size()));
        return {Rank::from_bytes(from), Rank::from_bytes(to)};
    }
    Cursor shard(uint64_t index, uint64_t shards) const {
        auto [from, to] = shard_bounds(index, shards);
        return cursor(from, to);
    }
    Sampler sampler(uint64_t seed, uint64_t stream = 0) const {
        auto raw = detail::call<treerank_sampler *>(treerank_sampler_new, get(), seed, stream);
        return {raw, treerank_sampler_free, length(), progress_};
    }
};

namespace detail {

template <class Open, class... Arguments> Family open(Open constructor, Arguments... arguments) {
    return Family(call<treerank_family *>(constructor, arguments...));
}

template <class Convert> Object convert(Convert function, View input, size_t n, size_t length) {
    Object output(length);
    require(function(input.data(), n, output.data()));
    return output;
}

template <class Encode> Object encode(Encode function, View parents) {
    return convert(function, parents, parents.size(), std::max<size_t>(parents.size(), 2) - 2);
}

template <class Decode> Object decode(Decode function, View code) {
    return convert(function, code, code.size() + 2, code.size() + 2);
}

} // namespace detail

inline Family trees(size_t n) { return detail::open(treerank_trees, n); }
inline Family trees_with_leaf_count(size_t n, size_t k) {
    return detail::open(treerank_trees_with_leaf_count, n, k);
}
inline Family trees_with_leaves(size_t n, View leaves) {
    return detail::open(treerank_trees_with_leaves, n, leaves.data(), leaves.size());
}
inline Family trees_with_degrees(View degrees) {
    return detail::open(treerank_trees_with_degrees, degrees.size(), degrees.data());
}
inline Family trees_with_degree_multiset(View degrees) {
    return detail::open(treerank_trees_with_degree_multiset, degrees.size(), degrees.data());
}
inline Family subsets(size_t n, size_t k) { return detail::open(treerank_subsets, n, k); }
inline Family permutations(size_t n) { return detail::open(treerank_permutations, n); }
inline Family set_partitions(size_t n, size_t k) {
    return detail::open(treerank_set_partitions, n, k);
}

// An empty code or sequence gives the tree on two vertices.
inline Object theta(View code) { return detail::decode(treerank_theta, code); }
inline Object theta_inverse(View tree) { return detail::encode(treerank_theta_inverse, tree); }
inline Object from_prufer(View sequence) { return detail::decode(treerank_from_prufer, sequence); }
inline Object to_prufer(View tree) { return detail::encode(treerank_to_prufer, tree); }
inline Object from_edges(const std::vector<std::pair<int32_t, int32_t>> &edges) {
    Object ends;
    for (auto [from, to] : edges) ends.insert(ends.end(), {from, to});
    return detail::convert(treerank_from_edges, ends, edges.size() + 1, edges.size() + 1);
}
inline Object degrees(View parents) {
    return detail::convert(treerank_degrees, parents, parents.size(), parents.size());
}
inline Object reroot(View parents, int32_t root) {
    Object tree(parents.data(), parents.data() + parents.size());
    detail::require(treerank_reroot(tree.data(), tree.size(), root));
    return tree;
}

inline std::string_view version() noexcept { return treerank_version(); }
inline std::string_view status_message(treerank_status status) noexcept {
    return treerank_status_message(status);
}

} // namespace treerank

template <> struct std::hash<treerank::Rank> {
    size_t operator()(const treerank::Rank &rank) const noexcept {
        const treerank::Bytes &bytes = rank.bytes();
        return hash<string_view>()({reinterpret_cast<const char *>(bytes.data()), bytes.size()});
    }
};

#endif
