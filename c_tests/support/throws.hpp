// Assertions on the exceptions of treerank.hpp.
#ifndef TREERANK_TESTS_THROWS_HPP
#define TREERANK_TESTS_THROWS_HPP

#include "check.h"
#include <treerank.hpp>

// The expression throws TREERANK_<status> with the phrase in its message. Gives the error.
#define THROWS(expression, status, phrase) \
    expect_error(__FILE__, __LINE__, [&] { (void)(expression); }, TREERANK_##status, phrase)

template <class Call>
treerank::Error expect_error(const char *file, int line, Call call, treerank_status status,
                             const char *phrase) {
    try {
        call();
    } catch (const treerank::Error &error) {
        if (error.status() != status || std::string(error.what()).find(phrase) == std::string::npos)
            fail_at(file, line, error.what());
        return error;
    }
    fail_at(file, line, "an exception is thrown");
    std::abort();
}

inline const treerank::Object paper_tree{-1, 0, 1, 6, 0, 0, 1, 6, 3};

#endif
