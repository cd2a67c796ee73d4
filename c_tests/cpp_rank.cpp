// treerank::Rank as a value.
#include "support/throws.hpp"
#include <iomanip>
#include <set>
#include <sstream>
#include <unordered_set>

using treerank::Bytes;
using treerank::Rank;

static_assert(!std::is_constructible_v<Rank, double>, "a fraction is never rounded to a rank");
static_assert(!std::is_convertible_v<std::string, Rank>, "parsing is explicit");

static const char *const two_to_the_64 = "18446744073709551616";

static void every_form_of_a_number_is_equal() {
    CHECK(Rank(920196) == Rank(" 000920196\n"));
    CHECK(Rank(920196) == Rank::from_bytes({0, 0, 0x0E, 0x0A, 0x84}));
    CHECK(Rank() == 0 && Rank("0") == 0 && Rank::from_bytes({0, 0}) == 0);
    CHECK(Rank(uint8_t{200}) == 200 && Rank(INT64_MAX) == Rank("9223372036854775807"));
    CHECK(Rank(two_to_the_64) == Rank::from_bytes({1, 0, 0, 0, 0, 0, 0, 0, 0}));
}

static void conversions_out() {
    CHECK(Rank(258).bytes() == (Bytes{1, 2}) && Rank(258).to_bytes(4) == (Bytes{0, 0, 1, 2}));
    CHECK(Rank(UINT64_MAX).to_u64() == UINT64_MAX && Rank().to_u64() == 0);
    for (std::string nines = "9"; nines.size() < 200; nines += '9')
        CHECK(Rank(nines).to_string() == nines);

    std::ostringstream text;
    text << Rank() << ' ' << Rank(two_to_the_64) << std::setw(5) << Rank(255);
    CHECK(text.str() == "0 18446744073709551616  255");
}

static void order_is_by_value() {
    const std::vector<Rank> rising{0, 1, 255, 256, 511, 512, UINT64_MAX, Rank(two_to_the_64)};
    for (size_t i = 0; i < rising.size(); i++) {
        for (size_t j = 0; j < rising.size(); j++) {
            const Rank &a = rising[i], &b = rising[j];
            CHECK((a == b) == (i == j) && (a < b) == (i < j) && (a > b) == (i > j));
            CHECK((a != b) == (i != j) && (a <= b) == (i <= j) && (a >= b) == (i >= j));
        }
    }
}

static void ranks_are_keys() {
    std::unordered_set<Rank> ranks{7, Rank("7"), Rank::from_bytes({0, 7}), 0, 7 << 8};
    CHECK(ranks.size() == 3 && ranks.count(7) == 1 && ranks.count(8) == 0);
    std::set<size_t> hashes;
    for (int value = 0; value < 1000; value++) hashes.insert(std::hash<Rank>()(value));
    CHECK(hashes.size() == 1000);
}

static void nothing_is_wrapped_or_cut() {
    THROWS(Rank(-1), INVALID_ARGUMENT, "negative");
    THROWS(Rank("12x"), INVALID_ARGUMENT, "'x'");
    THROWS(Rank(""), INVALID_ARGUMENT, "digit");
    THROWS(Rank(std::string{'1', '\0', '2'}), INVALID_ARGUMENT, "NUL");
    THROWS(Rank(two_to_the_64).to_u64(), BUFFER_TOO_SMALL, "9 bytes");
    THROWS(Rank(256).to_bytes(1), BUFFER_TOO_SMALL, "2 bytes");
}

int main() {
    every_form_of_a_number_is_equal();
    conversions_out();
    order_is_by_value();
    ranks_are_keys();
    nothing_is_wrapped_or_cut();
}
