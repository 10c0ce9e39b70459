// VST3's objects, in terms of the C declarations of dpf-source.
#pragma once

#include <travesty/base.h>

#include <atomic>
#include <span>

#include "hosts/plugin/c_call.h"

namespace tutti::vst3 {

/// One interface of an object. The host holds a pointer to this.
struct Facet {
    const void* table = nullptr;
    void* object = nullptr;
    const std::uint8_t* id = nullptr;
};

struct Format {
    static void* objectOf(void* facet) noexcept { return static_cast<Facet*>(facet)->object; }
    template <class Result>
    static constexpr auto failure() noexcept {
        if constexpr (std::is_pointer_v<Result>) {
            return nullptr;
        } else {
            return std::is_same_v<Result, v3_result> ? V3_INTERNAL_ERR : 0;
        }
    }
};

template <auto kMethod>
inline constexpr auto kCall = plugin::kCCall<Format, kMethod>;

/// For a function that always gives the same answer.
template <auto kResult, class Result = v3_result>
inline constexpr auto kAlways = [](auto...) { return Result{kResult}; };

/// The functions that every table begins with, for an `Object` with `facets` and a count of `references`. Its
/// first facet also stands for the whole.
template <class Object>
inline constexpr v3_funknown kUnknown{
    .query_interface = [](void* self, const std::uint8_t* id, void** result) -> v3_result {
        auto& object = *static_cast<Object*>(Format::objectOf(self));
        const auto found = std::ranges::find_if(object.facets, [&](const Facet& facet) {
            return v3_tuid_match(id, facet.id) || v3_tuid_match(id, v3_funknown_iid);
        });
        *result = found != object.facets.end() ? &*found : nullptr;
        object.references += *result != nullptr ? 1 : 0;
        return *result != nullptr ? V3_OK : V3_NO_INTERFACE;
    },
    .ref = [](void* self) -> std::uint32_t {
        return ++static_cast<Object*>(Format::objectOf(self))->references;
    },
    .unref = [](void* self) -> std::uint32_t {
        auto* object = static_cast<Object*>(Format::objectOf(self));
        const std::uint32_t left = --object->references;
        if (left == 0) {
            delete object;
        }
        return left;
    },
};

/// Calls a function of another's object, without holding a reference.
template <class Interface, class Function>
auto call(Interface** object, Function Interface::* function, auto... arguments) noexcept {
    return (v3_cpp_obj(object)->*function)(static_cast<void*>(object), arguments...);
}

/// Holds a reference to an interface of another's object.
template <class Interface>
class Held {
public:
    Held() = default;
    explicit Held(Interface** object) noexcept : object_(object) {
        if (object_ != nullptr) {
            v3_cpp_obj_ref(object_);
        }
    }
    /// Empty if `other` is null or lacks it.
    template <class Other>
    Held(Other** other, const v3_tuid id) noexcept {
        if (other != nullptr && v3_cpp_obj_query_interface(other, id, &object_) != V3_OK) {
            object_ = nullptr;
        }
    }
    Held(const Held&) = delete;
    Held& operator=(Held&& other) noexcept {
        std::swap(object_, other.object_);
        return *this;
    }
    ~Held() {
        if (object_ != nullptr) {
            v3_cpp_obj_unref(object_);
        }
    }

    explicit operator bool() const noexcept { return object_ != nullptr; }
    Interface** get() const noexcept { return object_; }
    void* self() const noexcept { return static_cast<void*>(object_); }
    /// Its functions, which take self() first.
    const Interface* operator->() const noexcept { return v3_cpp_obj(object_); }

private:
    Interface** object_ = nullptr;
};

}  // namespace tutti::vst3
