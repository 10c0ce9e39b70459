#pragma once

#include <cstdint>

#if defined(__SSE__)
#include <xmmintrin.h>
#endif

namespace tutti::audio {

/// Treats denormal floats as zero on this thread while it lives. Decaying filters would otherwise
/// slow down a hundredfold, and neither RtAudio nor every plug-in host sets this.
class ScopedFlushDenormals {
public:
    ScopedFlushDenormals() noexcept : before_(read()) { write(before_ | kFlush); }
    ScopedFlushDenormals(const ScopedFlushDenormals&) = delete;
    ScopedFlushDenormals& operator=(const ScopedFlushDenormals&) = delete;
    ~ScopedFlushDenormals() { write(before_); }

private:
#if defined(__SSE__)
    static constexpr std::uint64_t kFlush = 0x8040;  // flush-to-zero and denormals-are-zero
    static std::uint64_t read() noexcept { return _mm_getcsr(); }
    static void write(std::uint64_t state) noexcept { _mm_setcsr(static_cast<unsigned>(state)); }
#elif defined(__aarch64__)
    static constexpr std::uint64_t kFlush = 1U << 24;
    static std::uint64_t read() noexcept {
        std::uint64_t state = 0;
        asm volatile("mrs %0, fpcr" : "=r"(state));
        return state;
    }
    static void write(std::uint64_t state) noexcept { asm volatile("msr fpcr, %0" : : "r"(state)); }
#else
    static constexpr std::uint64_t kFlush = 0;
    static std::uint64_t read() noexcept { return 0; }
    static void write(std::uint64_t /*state*/) noexcept {}
#endif

    std::uint64_t before_;
};

}  // namespace tutti::audio
