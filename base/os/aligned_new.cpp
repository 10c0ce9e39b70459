// Over-aligned objects from the plain heap. Before version 2.38, glibc's aligned_alloc() needs more than the
// room that a block of the same size has left. So whoever kept a small allocation from each render would lose
// a synthesizer's worth of memory with it.
#include <cstdint>
#include <new>

void* operator new(std::size_t size, std::align_val_t alignment) {
    const auto step = static_cast<std::size_t>(alignment);
    if (size > SIZE_MAX - step - sizeof(void*)) {
        throw std::bad_alloc();
    }
    // The block's own address is kept just before the object.
    auto* const block = static_cast<char*>(operator new(size + step + sizeof(void*)));
    char* object = block + sizeof(void*);
    object += -reinterpret_cast<std::uintptr_t>(object) % step;
    reinterpret_cast<void**>(object)[-1] = block;
    return object;
}

void* operator new(std::size_t size, std::align_val_t alignment, const std::nothrow_t& /*tag*/) noexcept {
    try {
        return operator new(size, alignment);
    } catch (const std::bad_alloc&) {
        return nullptr;
    }
}

void operator delete(void* object, std::align_val_t /*alignment*/) noexcept {
    if (object != nullptr) {
        operator delete(static_cast<void**>(object)[-1]);
    }
}

void operator delete(void* object, std::size_t /*size*/, std::align_val_t alignment) noexcept {
    operator delete(object, alignment);
}

void* operator new[](std::size_t size, std::align_val_t alignment) {
    return operator new(size, alignment);
}

void operator delete[](void* objects, std::align_val_t alignment) noexcept {
    operator delete(objects, alignment);
}

void operator delete[](void* objects, std::size_t /*size*/, std::align_val_t alignment) noexcept {
    operator delete(objects, alignment);
}
