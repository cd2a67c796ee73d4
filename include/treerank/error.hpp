// Part of treerank.hpp: exceptions, and the calls that turn a status into one.
#ifndef TREERANK_ERROR_HPP
#define TREERANK_ERROR_HPP

#include "../treerank.h"

#include <exception>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace treerank {

/// Gets the fraction done, and returns true to cancel. What it throws reaches the caller.
using Progress = std::function<bool(double)>;

/// A failed call. `what()` names the cause.
class Error : public std::runtime_error {
public:
    Error(treerank_status status, const std::string &message, std::optional<size_t> row = {},
          size_t memory_needed = 0)
        : std::runtime_error(message), status_(status), row_(row), memory_needed_(memory_needed) {}
    treerank_status status() const noexcept { return status_; }
    /// The first row that a batch did not do.
    std::optional<size_t> row() const noexcept { return row_; }
    /// A memory limit that is enough, if the call was refused for the one that is set.
    std::optional<size_t> memory_needed() const noexcept {
        return memory_needed_ ? std::optional(memory_needed_) : std::nullopt;
    }

private:
    treerank_status status_;
    std::optional<size_t> row_;
    size_t memory_needed_;
};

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

// Calls a C function, and throws what its progress callback threw.
template <class Function, class... Arguments>
treerank_status attempt(Function function, Arguments... arguments) {
    // A call made straight through the C interface may have left an exception behind.
    if (thrown_by_progress) thrown_by_progress = nullptr;
    treerank_status status = function(arguments...);
    if (status == TREERANK_CANCELLED && thrown_by_progress)
        std::rethrow_exception(std::exchange(thrown_by_progress, nullptr));
    return status;
}

inline void require(treerank_status status, std::optional<size_t> row = {}) {
    if (status == TREERANK_OK) return;
    throw Error(status, treerank_last_error(), row, treerank_last_memory_needed());
}

template <class Function, class... Arguments> void run(Function function, Arguments... arguments) {
    require(attempt(function, arguments...));
}

// Calls a C function whose last parameter is its result.
template <class Result, class Function, class... Arguments>
Result call(Function function, Arguments... arguments) {
    Result result{};
    run(function, arguments..., &result);
    return result;
}

// Calls a C function that writes text, and again with more room if `capacity` is too little.
template <class Function, class... Arguments>
std::string text(size_t capacity, Function function, Arguments... arguments) {
    std::string written(capacity, '\0');
    size_t needed = 0;
    treerank_status status = attempt(function, arguments..., written.data(), capacity, &needed);
    if (status == TREERANK_BUFFER_TOO_SMALL) {
        written.resize(needed);
        status = attempt(function, arguments..., written.data(), written.size(), &needed);
    }
    require(status);
    written.resize(needed - 1);
    return written;
}

// Room for most names, reasons and definitions.
inline constexpr size_t short_text = 256;

// C would take a NUL for the end of the text, and ignore the rest in silence.
inline const char *terminated(const std::string &text) {
    if (text.find('\0') != std::string::npos)
        throw Error(TREERANK_INVALID_ARGUMENT, "the text holds a NUL");
    return text.c_str();
}

} // namespace detail

inline std::string_view version() noexcept { return treerank_version(); }
inline std::string_view status_message(treerank_status status) noexcept {
    return treerank_status_message(status);
}

} // namespace treerank

#endif
