// Part of treerank.hpp: families.
#ifndef TREERANK_FAMILY_HPP
#define TREERANK_FAMILY_HPP

#include "streams.hpp"

namespace treerank {

/// A finite, ordered set of objects. Any number of threads may share a const one.
class Family : public detail::Handle<treerank_family> {
public:
    /// Takes ownership of a handle from the C interface.
    explicit Family(treerank_family *handle) noexcept
        : Handle(handle, treerank_family_free, handle, nullptr) {}
    /// Any family, from text such as "forests n=6 roots=2 leaf_count=3".
    static Family open(const std::string &definition) {
        const char *text = detail::terminated(definition);
        return Family(detail::call<treerank_family *>(treerank_family_open, text));
    }

    /// The one written spelling, from which `open` gives an equal family.
    std::string definition() const {
        return detail::text(detail::short_text, treerank_family_describe, get());
    }
    Shape shape() const noexcept { return static_cast<Shape>(treerank_family_shape(get())); }
    /// This and the next two need no count.
    bool empty() const noexcept { return treerank_is_empty(get()) != 0; }
    /// Why there is no member, or "" if there is one.
    std::string why_empty() const {
        return detail::text(detail::short_text, treerank_why_empty, get());
    }
    /// At least the rank size.
    size_t rank_size_bound() const noexcept { return rank_size_bound_; }

    void set_memory_limit(size_t size) { detail::run(treerank_set_memory_limit, get(), size); }
    void set_threads(size_t threads) { detail::run(treerank_set_threads, get(), threads); }
    /// An empty function turns reports off.
    void set_progress(Progress progress) {
        auto kept = progress ? std::make_shared<Progress>(std::move(progress)) : nullptr;
        detail::run(treerank_set_progress, get(), kept ? detail::report : nullptr, kept.get());
        progress_ = std::move(kept);
    }

    size_t rank_size() const { return detail::call<size_t>(treerank_rank_size, get()); }
    Rank count() const {
        Bytes count(rank_size());
        detail::run(treerank_count, get(), count.data(), count.size());
        return Rank::from_bytes(count);
    }
    /// Throws the reason if `object` is not a member.
    void check(View object) const {
        detail::run(treerank_check, get(), object.data(), object.size());
    }
    bool contains(View object) const {
        treerank_status status =
            detail::attempt(treerank_check, get(), object.data(), object.size());
        if (status == TREERANK_INVALID_ARGUMENT || status == TREERANK_MALFORMED ||
            status == TREERANK_NOT_IN_FAMILY) return false;
        detail::require(status);
        return true;
    }
    /// What unranking the object's rank would give, with no count and no table.
    Object canonical(View object) const {
        Object out(object.size());
        detail::run(treerank_canonical, get(), object.data(), object.size(), out.data());
        return out;
    }
    Rank rank(View object) const {
        Bytes out(rank_size_bound());
        detail::run(treerank_rank, get(), object.data(), object.size(), out.data(), out.size());
        return Rank::from_bytes(out);
    }
    Object unrank(const Rank &rank) const {
        Object object(length());
        const Bytes &in = rank.bytes();
        detail::run(treerank_unrank, get(), in.data(), in.size(), object.data(), length());
        return object;
    }

    uint64_t count_u64() const { return detail::call<uint64_t>(treerank_count_u64, get()); }
    uint64_t rank_u64(View object) const {
        return detail::call<uint64_t>(treerank_rank_u64, get(), object.data(), object.size());
    }
    /// Reuses the storage of `object`.
    void unrank_u64(uint64_t rank, Object &object) const {
        object.resize(length());
        detail::run(treerank_unrank_u64, get(), rank, object.data(), object.size());
    }

    std::vector<Rank> rank_many(const std::vector<Object> &objects) const {
        size_t rows = 0, size = rank_size_bound(), done = 0;
        Object flat;
        for (; rows < objects.size() && objects[rows].size() == length(); rows++)
            flat.insert(flat.end(), objects[rows].begin(), objects[rows].end());
        Bytes bytes(rows * size);
        treerank_status status = detail::attempt(treerank_rank_many, get(), flat.data(), length(),
                                                 bytes.data(), size, rows, &done);
        if (status == TREERANK_OK && rows < objects.size())
            status = detail::attempt(treerank_check, get(), objects[rows].data(),
                                     objects[rows].size());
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
        treerank_status status = detail::attempt(treerank_unrank_many, get(), bytes.data(), size,
                                                 flat.data(), length(), rows, &done);
        detail::require(status, done);
        return detail::split(flat, rows, length());
    }

    /// The ranks [first, end), or from `first` to the last.
    Cursor cursor(const Rank &first = {}, const std::optional<Rank> &end = {}) const {
        size_t size = std::max({size_t{1}, first.bytes().size(), end ? end->bytes().size() : 0});
        Bytes from = first.to_bytes(size), to = end.value_or(Rank()).to_bytes(size);
        auto raw = detail::call<treerank_cursor *>(treerank_cursor_new, get(), from.data(),
                                                   end ? to.data() : nullptr, size);
        return {raw, treerank_cursor_free, get(), progress_};
    }
    Cursor::iterator begin() const { return Cursor::iterator(std::make_shared<Cursor>(cursor())); }
    Cursor::iterator end() const { return {}; }
    /// The first rank and the end of one of `shards` nearly equal parts.
    std::pair<Rank, Rank> shard_bounds(uint64_t index, uint64_t shards) const {
        Bytes from(rank_size()), to(from.size());
        detail::run(treerank_shard, get(), index, shards, from.data(), to.data(), to.size());
        return {Rank::from_bytes(from), Rank::from_bytes(to)};
    }
    Cursor shard(uint64_t index, uint64_t shards) const {
        auto [from, to] = shard_bounds(index, shards);
        return cursor(from, to);
    }
    Sampler sampler(uint64_t seed, uint64_t stream = 0) const {
        auto raw = detail::call<treerank_sampler *>(treerank_sampler_new, get(), seed, stream);
        return {raw, treerank_sampler_free, get(), progress_};
    }

    friend bool operator==(const Family &a, const Family &b) {
        return a.definition() == b.definition();
    }
    friend bool operator!=(const Family &a, const Family &b) { return !(a == b); }
};

} // namespace treerank

#endif
