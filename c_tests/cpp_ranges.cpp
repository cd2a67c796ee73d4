// Range-for, cursors and samplers.
#include "support/throws.hpp"
#include <numeric>

using namespace treerank;

static void a_family_is_a_range_that_starts_afresh() {
    const Family family = permutations(5);
    Object expected(5);
    std::iota(expected.begin(), expected.end(), 0);
    for (const Object &permutation : family) {
        CHECK(permutation == expected);
        std::next_permutation(expected.begin(), expected.end());
    }
    CHECK(std::distance(family.begin(), family.end()) == 120);

    auto position = family.begin();
    CHECK(*position++ == family.unrank(0) && position->back() == 3);
}

static void empty_families_and_empty_objects() {
    const Family none = subsets(3, 4), one = subsets(3, 0);
    CHECK(none.begin() == none.end());
    CHECK(std::vector<Object>(one.begin(), one.end()) == std::vector<Object>(1));
    CHECK(one.sampler(1).next(3) == std::vector<Object>(3));
    THROWS(none.sampler(1).next(), EMPTY_FAMILY, "empty");
}

static void shards_of_a_temporary_family_cover_it() {
    const Family family = trees_with_leaf_count(6, 3);
    uint64_t rank = 0;
    for (uint64_t index = 0; index < 7; index++) {
        auto [first, end] = family.shard_bounds(index, 7);
        CHECK(first == rank);
        for (const Object &tree : trees_with_leaf_count(6, 3).shard(index, 7))
            CHECK(family.rank(tree) == rank++);
        CHECK(end == rank);
    }
    CHECK(rank == 720);
    THROWS(family.shard(7, 7), INVALID_ARGUMENT, "shard");
}

static void a_loop_that_breaks_loses_no_object() {
    const Family family = trees(200);
    const std::string prefix(400, '1');
    Cursor cursor = family.cursor(Rank(prefix + "0"), Rank(prefix + "9"));
    for (const Object &tree : cursor)
        if (family.rank(tree) == Rank(prefix + "2")) break;
    CHECK(cursor.rank() == Rank(prefix + "3"));
    CHECK(*cursor.begin() == family.unrank(Rank(prefix + "3")));
    CHECK(cursor.next(100).size() == 5 && cursor.next(100).empty());
}

static void cursors_in_batches() {
    const Family family = subsets(30, 2);
    Cursor cursor = family.cursor(1, 300);
    Object flat(4);
    CHECK(cursor.next(flat.data(), 2) == 2 && flat == (Object{0, 2, 1, 2}));
    CHECK(cursor.next(2) == family.unrank_many({3, 4}));
    CHECK(family.cursor(0, 0).next(1).empty() && family.cursor(434).next(9).size() == 1);
    THROWS(cursor.next(SIZE_MAX), INVALID_ARGUMENT, "rows");
    THROWS(family.cursor(5, 4), INVALID_ARGUMENT, "4");
    THROWS(family.cursor(0, 436), RANK_OUT_OF_RANGE, "436");
}

static void listing_from_the_start_needs_no_count() {
    const Family family = trees_with_leaf_count(1000000, 367879);
    CHECK(family.contains(*family.begin()));
}

static void samplers() {
    const Family family = trees_with_leaf_count(50, 20);
    const std::vector<Object> drawn = family.sampler(1).next(3);
    Sampler sampler = trees_with_leaf_count(50, 20).sampler(1, 0);
    Object written(50);
    CHECK(sampler.next() == drawn[0] && family.contains(drawn[0]));
    sampler.next(written.data(), 1);
    CHECK(written == drawn[1]);
    CHECK(family.sampler(1, 1).next() != drawn[0] && family.sampler(2).next() != drawn[0]);
}

static void the_callback_lives_as_long_as_its_last_user() {
    auto reports = std::make_shared<int>(0);
    {
        Family family = trees(1000);
        family.set_progress([reports](double) { return ++*reports > 0; });
        Cursor cursor = family.cursor();
        Sampler sampler = family.sampler(1);
        family = trees(3);
        THROWS(cursor.next(5000), CANCELLED, "cancel");
        cursor = family.cursor();
        THROWS(sampler.next(5000), CANCELLED, "cancel");
        CHECK(*reports == 2 && reports.use_count() == 2);
    }
    CHECK(reports.use_count() == 1);
}

int main() {
    a_family_is_a_range_that_starts_afresh();
    empty_families_and_empty_objects();
    shards_of_a_temporary_family_cover_it();
    a_loop_that_breaks_loses_no_object();
    cursors_in_batches();
    listing_from_the_start_needs_no_count();
    samplers();
    the_callback_lives_as_long_as_its_last_user();
}
