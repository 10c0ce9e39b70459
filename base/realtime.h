#pragma once

/// Follows the parameter list of a function that the audio thread enters. Under RealtimeSanitizer
/// any allocation, lock, sleep or I/O beneath it stops the program.
#if defined(__clang__) && __has_cpp_attribute(clang::nonblocking)
#define TUTTI_NONBLOCKING noexcept [[clang::nonblocking]]
#else
#define TUTTI_NONBLOCKING noexcept
#endif
