// treerank::Family and the free functions: values, ownership, errors and settings.
#include "support/throws.hpp"
#include <array>

using namespace treerank;

static_assert(!std::is_copy_constructible_v<Family> && std::is_nothrow_move_assignable_v<Family>);

static void check_value(const Family &family, uint64_t count, uint64_t rank, const Object &object) {
    Object reused{7, 7};
    family.check(object);
    family.unrank_u64(rank, reused);
    CHECK(family.length() == object.size() && family.contains(object));
    CHECK(family.count() == count && family.count_u64() == count);
    CHECK(family.rank(object) == rank && family.rank_u64(object) == rank);
    CHECK(family.unrank(rank) == object && reused == object);
}

static void published_values() {
    check_value(trees(9), 4782969, 629889, paper_tree);
    check_value(trees_with_leaf_count(9, 5), 1058400, 920196, paper_tree);
    check_value(trees_with_leaves(9, {2, 4, 5, 7, 8}), 8400, 4596, paper_tree);
    check_value(trees_with_degrees(degrees(paper_tree)), 630, 271, paper_tree);
    check_value(trees_with_degree_multiset(degrees(paper_tree)), 317520, 276211, paper_tree);
    check_value(subsets(9, 5), 126, 71, {0, 1, 2, 6, 8});
    check_value(subsets(9, 0), 1, 0, {});
    check_value(permutations(4), 24, 13, {2, 0, 3, 1});
    check_value(set_partitions(8, 4), 1701, 487, {0, 1, 0, 2, 0, 3, 1, 2});
}

static void canonical_forms_and_rules() {
    CHECK(trees(3).canonical({1, 2, -1}) == (Object{-1, 0, 1}));
    THROWS(trees(3).canonical({-1, 0, 2}), MALFORMED, "vertex 2");
    CHECK(last_error_with(1) == "vertex 3 is its own parent");
    CHECK(last_error_with(0, {"a", "b", "c"}) == "vertex \"c\" is its own parent");
    CHECK(shape_named("ordered_tree") == Family::open("ordered_trees n=3").shape());
    CHECK(shape_rules(Shape::unlabelled_tree) == TREERANK_RULE_PARENTS);
}

static void large_ranks() {
    Family family = trees(100);
    Rank last(std::string(196, '9'));
    Object star_at_99(100, 99);
    star_at_99.front() = -1;
    star_at_99.back() = 0;
    CHECK(family.count().to_string() == "1" + std::string(196, '0') && family.rank_size() == 82);
    CHECK(family.unrank(last) == star_at_99 && family.rank(star_at_99) == last);
    THROWS(family.count_u64(), BUFFER_TOO_SMALL, "82");
}

static void any_contiguous_input() {
    const int32_t plain[] = {0, 2};
    Family family = subsets(5, 2);
    CHECK(family.rank(plain) == 1 && family.rank(std::array<int32_t, 2>{0, 2}) == 1);
    CHECK(family.rank({0, 2}) == 1 && family.rank({plain, 2}) == 1);
}

static void conversions() {
    const Object code{1, 1, 6, 0, 0, 3, 6}, sequence{1, 0, 0, 1, 6, 6, 3};
    CHECK(theta(code) == paper_tree && theta_inverse(paper_tree) == code);
    CHECK(from_prufer(sequence) == paper_tree && to_prufer(paper_tree) == sequence);
    CHECK(from_edges({{2, 1}, {0, 2}}) == (Object{-1, 2, 0}) && from_edges({}) == Object{-1});
    CHECK(to_edges({2, 0, -1}) == (Edges{{0, 2}, {1, 0}}) && to_edges({-1}).empty());
    CHECK(children({3, -1, 3, -1}) == (Object{0, 0, 0, 2}));
    CHECK(phylogeny_from_tree({-1, 0, 1, 1}, {3, 2}) == (Object{2, 2, -1}));
    CHECK(reroot({-1, 0, 1}, 2) == (Object{1, 2, -1}));
    CHECK(theta({}) == (Object{-1, 0}) && to_prufer({-1}).empty());
    THROWS(degrees({}), INVALID_ARGUMENT, "vertex");
    THROWS(from_prufer({4, 1}), MALFORMED, "1-based");
    THROWS(reroot(paper_tree, 9), INVALID_ARGUMENT, "root");
}

static void errors_carry_the_status_and_the_message() {
    Family family = trees_with_leaf_count(9, 4);
    Error kept = THROWS(family.rank(paper_tree), NOT_IN_FAMILY, "the tree has 5 leaves");
    THROWS(trees(0), INVALID_ARGUMENT, "vertex");
    THROWS(family.check({-1, 0}), INVALID_ARGUMENT, "9");
    THROWS(family.unrank(family.count()), RANK_OUT_OF_RANGE, "rank");
    CHECK(std::string(kept.what()).find("5 leaves") != std::string::npos && !kept.row());
    CHECK(!family.contains(paper_tree) && !family.contains({-1}) && !family.contains(Object(9)));
    CHECK(status_message(kept.status()) == treerank_status_message(TREERANK_NOT_IN_FAMILY));
    CHECK(version() == treerank_version());
}

static void batches() {
    Family family = permutations(6);
    family.set_threads(2);
    const Object first{0, 1, 2, 3, 4, 5}, second{0, 1, 2, 3, 5, 4}, last{5, 4, 3, 2, 1, 0};
    const std::vector<Object> objects{last, first, second};
    const std::vector<Rank> ranks{719, 0, 1};
    CHECK(family.rank_many(objects) == ranks && family.unrank_many(ranks) == objects);
    CHECK(family.unrank_many({0}) == std::vector<Object>{first});
    CHECK(family.rank_many({}).empty() && family.unrank_many({}).empty());
    CHECK(THROWS(family.unrank_many({1, 2, 720}), RANK_OUT_OF_RANGE, "row 2").row() == 2u);
    CHECK(THROWS(family.rank_many({first, {0, 1}, last}), INVALID_ARGUMENT, "6").row() == 1u);
    CHECK(THROWS(family.rank_many({first, Object(6), {0}}), MALFORMED, "row 1").row() == 1u);
}

static void handles_move() {
    treerank_family *raw = nullptr;
    CHECK(treerank_trees(5, &raw) == TREERANK_OK);
    Family adopted(raw), other = trees(4);
    other = std::move(adopted);
    CHECK(other.get() == raw && other.count() == 125);
    THROWS(adopted.count(), NULL_POINTER, "family");
    THROWS(adopted.contains(paper_tree), NULL_POINTER, "family");
}

static void settings() {
    Family family = trees_with_leaf_count(1000, 368);
    Rank rank(std::string(2900, '7'));
    family.set_memory_limit(1000);
    CHECK(THROWS(family.unrank(rank), TOO_LARGE, "limit").memory_needed() > 1000u);
    CHECK(!THROWS(family.check({-1}), INVALID_ARGUMENT, "1000").memory_needed());
    family.set_memory_limit(8 << 20);

    family.set_progress([](double) { return true; });
    THROWS(family.unrank(rank), CANCELLED, "cancel");

    struct Stop {};
    bool stopped = false;
    family.set_progress([](double) -> bool { throw Stop(); });
    try {
        family.unrank(rank);
    } catch (const Stop &) {
        stopped = true;
    }
    CHECK(stopped);
    THROWS(family.check({-1}), INVALID_ARGUMENT, "1000");

    std::vector<double> fractions;
    family.set_progress([&](double fraction) {
        fractions.push_back(fraction);
        return false;
    });
    Object tree = family.unrank(rank);
    CHECK(!fractions.empty() && fractions.front() == 0 && fractions.back() == 1);
    family.set_progress(nullptr);
    CHECK(family.rank(tree) == rank);
}

static void an_exception_is_not_kept_for_a_later_failure() {
    Family thrower = permutations(50000), other = permutations(50000);
    thrower.set_progress([](double) -> bool { throw std::logic_error("from another call"); });
    auto cancel = [](void *, double) -> int32_t { return 1; };
    CHECK(treerank_set_progress(other.get(), cancel, nullptr) == TREERANK_OK);
    size_t size = 0;
    CHECK(treerank_rank_size(thrower.get(), &size) == TREERANK_CANCELLED);
    THROWS(other.check({0}), INVALID_ARGUMENT, "length");
    CHECK(treerank_rank_size(thrower.get(), &size) == TREERANK_CANCELLED);
    THROWS(other.count(), CANCELLED, "cancel");
}

static void long_decimals_can_be_cancelled() {
    const std::string digits(200000, '7');
    THROWS(Rank(digits, [](double) { return true; }), CANCELLED, "cancel");
    THROWS(Rank(digits).to_string([](double) { return true; }), CANCELLED, "cancel");
    CHECK(Rank(digits).to_string([](double) { return false; }) == digits);
}

static void ranking_that_is_too_large_is_refused_before_the_count() {
    Family family = trees_with_leaf_count(1000000, 367879);
    Object tree = *family.begin();
    family.set_progress([](double) { return true; });
    THROWS(family.rank(tree), TOO_LARGE, "ranking");
    THROWS(family.rank_many({tree}), TOO_LARGE, "ranking");
}

static void check_is(const Family &family, const std::string &definition) {
    CHECK(family.definition() == definition && family == Family::open(definition));
    CHECK(family != permutations(4) && family.rank_size() <= family.rank_size_bound());
}

static void typed_constructors_equal_definitions() {
    check_is(trees_with_max_degree(9, 3), "trees n=9 max_degree=3");
    check_is(rooted_trees(4), "rooted_trees n=4");
    check_is(rooted_trees_with_leaf_count(4, 2), "rooted_trees n=4 leaf_count=2");
    check_is(rooted_trees_with_leaves(4, {3, 1}), "rooted_trees n=4 leaves=1,3");
    check_is(rooted_trees_with_children({0, 2, 1, 0}), "rooted_trees n=4 children=0,2,1,0");
    check_is(rooted_trees_with_children_multiset({0, 2, 1, 0}),
             "rooted_trees n=4 children_multiset=0^2,1,2");
    check_is(rooted_trees_with_max_children(4, 2), "rooted_trees n=4 max_children=2");
    check_is(forests(4), "forests n=4");
    check_is(forests_with_roots(4, 2), "forests n=4 roots=2");
    check_is(forests_with_roots(4, 1), "rooted_trees n=4");
    check_is(forests_with_leaf_count(4, 2, 3), "forests n=4 roots=2 leaf_count=3");
    check_is(forests_with_leaves(4, 2, {3, 1}), "forests n=4 roots=2 leaves=1,3");
    check_is(forests_with_children(2, {0, 2, 0, 0}), "forests n=4 roots=2 children=0,2,0^2");
    check_is(forests_with_children_multiset(2, {0, 2, 0, 0}),
             "forests n=4 roots=2 children_multiset=0^3,2");
    check_is(forests_with_max_children(4, 2, 1), "forests n=4 roots=2 max_children=1");
    check_is(rooted_phylogenies(5), "rooted_phylogenies n=5");
    check_is(rooted_phylogenies(5, true), "rooted_phylogenies n=5 binary");
    check_is(unrooted_phylogenies(5), "unrooted_phylogenies n=5");
    check_is(unrooted_phylogenies(5, true), "unrooted_phylogenies n=5 binary");
    check_is(spanning_trees(3, {{2, 1}, {0, 1}}), "spanning_trees n=3 edges=0-1,1-2");
    std::string long_definition = "trees n=1000 leaves=0";
    for (int leaf = 1; leaf < 500; leaf++) long_definition += "," + std::to_string(leaf);
    check_is(Family::open(long_definition), long_definition);
}

static void shapes_and_empty_families() {
    CHECK(trees(3).shape() == Shape::unrooted_tree && forests(3).shape() == Shape::rooted_forest);
    CHECK(!trees(3).empty() && trees(3).why_empty().empty());
    CHECK(subsets(2, 3).empty());
    CHECK(subsets(2, 3).why_empty().find("3 members") != std::string::npos);
    CHECK(families().find("\nforests\trooted_forest\t") != std::string::npos);
    THROWS(Family::open("trees n=4 leafs=2"), INVALID_ARGUMENT, "leaf_count");
    THROWS(Family::open(std::string("trees n=4\0 leaf_count=2", 23)), INVALID_ARGUMENT, "NUL");
}

static void newick() {
    const Family family = rooted_phylogenies(5, true);
    const Shape shape = family.shape();
    std::string_view text = "((b,d),((a,c),e));\n((((a,b),c),d),e); [done]";
    const Names names = Names::from_newick(text, shape), backward{"e", "d", "c", "b", "a"};
    CHECK(names.to_vector() == (std::vector<std::string>{"a", "b", "c", "d", "e"}));
    CHECK(names.size() == 5 && backward[1] == "d");
    CHECK(family.rank(from_newick("((b,d),((a,c),e));", shape)) == 12);
    CHECK(family.rank(from_newick("((d,b),((e,c),a));", shape, backward)) == 12);
    CHECK(to_newick(family.unrank(12), shape) == "(((0,2),4),(1,3));");
    CHECK(to_newick(*next_newick(text, shape, names), shape, names) == "(((a,c),e),(b,d));");
    CHECK(next_newick(text, shape, names) && !next_newick(text, shape, names) && text.empty());
    const std::string long_name(300, 'x');
    CHECK(to_newick({-1}, Shape::rooted_forest, {long_name}) == long_name + ";");
    const auto ordered = static_cast<Shape>(TREERANK_SHAPE_ORDERED_TREE);
    CHECK(to_newick(from_newick("(x,(x,));", ordered), ordered) == "(,(,));");
    CHECK(newick_warnings("(A:0,1,B:0,2);", shape).find("decimal comma") != std::string::npos);
    THROWS(from_newick("((a,(b)#H1),(#H1,c));", shape), MALFORMED, "network");
    THROWS(from_newick("((a,b),c", shape), MALFORMED, "line 1");
    THROWS(names[5], INVALID_ARGUMENT, "5");
}

int main() {
    published_values();
    canonical_forms_and_rules();
    large_ranks();
    any_contiguous_input();
    conversions();
    errors_carry_the_status_and_the_message();
    batches();
    handles_move();
    settings();
    an_exception_is_not_kept_for_a_later_failure();
    long_decimals_can_be_cancelled();
    typed_constructors_equal_definitions();
    shapes_and_empty_families();
    newick();
    ranking_that_is_too_large_is_refused_before_the_count();
}
