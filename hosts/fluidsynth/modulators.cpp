#include "hosts/fluidsynth/modulators.h"

#include "base/within.h"

namespace tutti::fluid {
namespace {

// A source's flags. The lowest four are direction, polarity and curve, as in bits 8 to 11 of a SoundFont's.
constexpr int kShapeFlags = 0x0F;
constexpr int kControllerFlag = 0x10;
constexpr int kCustomFlag = 0x40;
constexpr int kAbsolute = 2;

std::optional<banks::Source> sourceOf(FluidMod::Source from) {
    const bool custom = (from.flags & kCustomFlag) != 0;
    std::optional<banks::Source> source = banks::Source::decode(
        from.number | ((from.flags & kControllerFlag) != 0 ? 0x80 : 0) | (from.flags & kShapeFlags) << 8);
    if (from.number > 127 || from.flags >= 2 * kCustomFlag || !source ||
        source->input == banks::Input::Link) {
        return std::nullopt;
    }
    source->curve = custom && source->input != banks::Input::None ? banks::Curve::Custom : source->curve;
    return source;
}

FluidMod::Source describe(const banks::Source& source) {
    const int bits = source.encode();
    return {static_cast<unsigned char>(bits & 0x7F),
            static_cast<unsigned char>(bits >> 8 | ((bits & 0x80) != 0 ? kControllerFlag : 0))};
}

std::int16_t amountOf(double amount) {
    return static_cast<std::int16_t>(std::lround(within(amount, INT16_MIN, INT16_MAX)));
}

}  // namespace

std::optional<banks::Gen> generatorOf(int number) noexcept {
    if (number == kPitch || number == kBalance) {
        return number == kPitch ? banks::Gen::FineTune : banks::Gen::Balance;
    }
    return number >= 0 && number < kPitch ? std::optional(static_cast<banks::Gen>(number)) : std::nullopt;
}

FluidMod describe(const banks::Modulator& modulator) noexcept {
    const int destination =
        modulator.destination == banks::Gen::Balance ? int{kBalance} : int(modulator.destination);
    return {.first = describe(modulator.source),
            .second = describe(modulator.amountSource),
            .destination = static_cast<unsigned char>(destination),
            .transform = static_cast<unsigned char>(modulator.absolute ? kAbsolute : 0),
            .amount = static_cast<double>(modulator.amount)};
}

bool addModulator(std::vector<banks::Modulator>& list, const banks::Modulator& modulator, int mode,
                  std::size_t most) {
    const auto same =
        std::ranges::find_if(list, [&](const banks::Modulator& each) { return each.hasRouteOf(modulator); });
    if (same != list.end() && mode != kAppend) {
        const int before = mode == kAdd ? same->amount : 0;
        const bool isDefault = same->isDefault && mode == kAdd;
        *same = modulator;
        same->amount = amountOf(before + modulator.amount);
        same->isDefault = isDefault;
    } else if (list.size() < most) {
        list.push_back(modulator);
    } else {
        return false;
    }
    return true;
}

std::optional<banks::Modulator> ModulatorStore::convert(const FluidMod& mod) {
    const std::optional<banks::Source> first = sourceOf(mod.first);
    const std::optional<banks::Source> second = sourceOf(mod.second);
    const std::optional<banks::Gen> destination = generatorOf(mod.destination);
    const bool custom =
        first && second && (first->curve == banks::Curve::Custom || second->curve == banks::Curve::Custom);
    if (!first || !second || !destination || (custom && mod.mapping == nullptr)) {
        log(kWarning, "a modulator is left out: its source or destination is not one that Tutti has");
        return std::nullopt;
    }
    banks::Modulator modulator{.source = *first,
                               .amountSource = *second,
                               .amount = amountOf(mod.amount),
                               .destination = *destination,
                               .absolute = mod.transform == kAbsolute};
    if (custom) {
        const auto known = std::ranges::find(mappings_, mod, &Mapping::mod);
        modulator.custom = known != mappings_.end() ? &*known : &mappings_.emplace_back(mod);
    }
    return modulator;
}

const banks::ModulatorList* ModulatorStore::keep(std::span<const banks::Modulator> modulators) {
    const auto known = std::ranges::find_if(
        lists_, [&](const List& each) { return std::ranges::equal(each.modulators, modulators); });
    if (known != lists_.end()) {
        return &known->list;
    }
    List& made = lists_.emplace_back(List{{modulators.begin(), modulators.end()}});
    made.list.modulators = made.modulators;
    for (const banks::Modulator& modulator : modulators) {
        made.list.listenTo(modulator);
    }
    return &made.list;
}

float ModulatorStore::Mapping::at(float value, int highest, bool isAmountSource) const noexcept {
    // FluidSynth's range is the number of steps. Only the bend range is finer here, in cents.
    const int step = highest == 127 || highest == 16383 ? 1 : 100;
    return static_cast<float>(within(
        mod.mapping(&mod, static_cast<int>(value) / step, highest / step + 1, !isAmountSource, mod.data), -1,
        1));
}

}  // namespace tutti::fluid

using namespace tutti::fluid;

FluidMod* new_fluid_mod() {
    return make<FluidMod>();
}

void delete_fluid_mod(FluidMod* mod) {
    delete mod;
}

std::size_t fluid_mod_sizeof() {
    return sizeof(FluidMod);
}

void fluid_mod_clone(FluidMod* mod, const FluidMod* from) {
    *mod = *from;
}

void fluid_mod_set_source1(FluidMod* mod, int number, int flags) {
    mod->first = {static_cast<unsigned char>(number), static_cast<unsigned char>(flags)};
}

void fluid_mod_set_source2(FluidMod* mod, int number, int flags) {
    mod->second = {static_cast<unsigned char>(number), static_cast<unsigned char>(flags)};
}

void fluid_mod_set_dest(FluidMod* mod, int generator) {
    mod->destination = static_cast<unsigned char>(generator);
}

void fluid_mod_set_amount(FluidMod* mod, double amount) {
    mod->amount = amount;
}

void fluid_mod_set_transform(FluidMod* mod, int transform) {
    if (transform != 0 && transform != kAbsolute) {
        fail("a modulator's transform is 0 or 2");
        return;
    }
    mod->transform = static_cast<unsigned char>(transform);
}

void fluid_mod_set_custom_mapping(FluidMod* mod, FluidMapping mapping, void* data) {
    mod->mapping = mapping;
    mod->data = data;
}

int fluid_mod_get_source1(const FluidMod* mod) {
    return mod->first.number;
}

int fluid_mod_get_flags1(const FluidMod* mod) {
    return mod->first.flags;
}

int fluid_mod_get_source2(const FluidMod* mod) {
    return mod->second.number;
}

int fluid_mod_get_flags2(const FluidMod* mod) {
    return mod->second.flags;
}

int fluid_mod_get_dest(const FluidMod* mod) {
    return mod->destination;
}

double fluid_mod_get_amount(const FluidMod* mod) {
    return mod->amount;
}

int fluid_mod_get_transform(const FluidMod* mod) {
    return mod->transform;
}

int fluid_mod_test_identity(const FluidMod* one, const FluidMod* other) {
    return one->first == other->first && one->second == other->second &&
           one->destination == other->destination;
}

int fluid_mod_has_source(const FluidMod* mod, int isController, int number) {
    return std::ranges::any_of(std::array{mod->first, mod->second}, [&](FluidMod::Source source) {
        return source.number == number && ((source.flags & kControllerFlag) != 0) == (isController != 0);
    });
}

int fluid_mod_has_dest(const FluidMod* mod, int generator) {
    return mod->destination == generator;
}
