#include "banks/bank.h"

#include <algorithm>
#include <new>

#include "banks/bank_limits.h"
#include "banks/formats.h"
#include "banks/sample_store.h"
#include "base/os/system.h"

namespace tutti::banks {

namespace {

const Format* formatOf(std::string_view head) {
    return std::ranges::find_if(kFormats, [&](const Format& format) { return format.recognise(head); });
}

Contents readContents(const ByteSource& bytes, Faults& faults) {
    constexpr std::uint64_t kHeadSize = 64;
    const Format* format =
        std::min(formatOf(bytes.text({0, std::min(bytes.size(), kHeadSize)})), std::end(kFormats) - 1);
    Contents contents = format->read(bytes, faults);
    std::size_t budget = kMaxIndexEntries;
    for (Preset& preset : contents.presets) {
        if (!preset.buildIndex(budget)) {
            faults.refuse("its regions overlap past the limit");
        }
    }
    return contents;
}

}  // namespace

Bank::Bank(std::unique_ptr<ByteSource> bytes, std::string source) : source_(std::move(source)) {
    Faults faults(source_);
    try {
        contents_ = readContents(*bytes, faults);
        store_ = std::make_unique<SampleStore>(source_, std::move(bytes), contents_);
    } catch (const std::bad_alloc&) {
        faults.refuse("not enough memory for its presets");
    }
    warnings_ = faults.warnings();
}

Bank::~Bank() = default;

std::shared_ptr<const Bank> Bank::open(const std::filesystem::path& path) {
    if (std::error_code ignored; is_directory(path, ignored)) {
        refuse(path.string(), "is a folder, not a SoundFont");
    }
    return std::make_shared<Bank>(ByteSource::fromFile(path), path.string());
}

std::shared_ptr<const Bank> Bank::fromMemory(std::span<const std::byte> bytes, const std::string& name) {
    return std::make_shared<Bank>(std::make_unique<MemorySource>(bytes), name);
}

bool Bank::recognise(std::span<const std::byte> head) noexcept {
    return formatOf({reinterpret_cast<const char*>(head.data()), head.size()}) != std::end(kFormats);
}

std::vector<std::string> Bank::load(std::span<const Sample* const> samples, int threads) const {
    try {
        return store_->load(samples, threads);
    } catch (const std::bad_alloc&) {
        refuse(source(), "not enough memory for its samples");
    }
}

std::vector<std::string> Bank::loadAll(int threads) const {
    return load(store_->used(), threads);
}

std::vector<std::string> Bank::loadWhole() const {
    std::vector<std::string> all = warnings();
    std::ranges::move(loadAll(os::availableCores()), std::back_inserter(all));
    return all;
}

const Preset* Bank::find(int bank, int program) const noexcept {
    const auto found =
        std::ranges::equal_range(presets(), std::pair(bank, program), {},
                                 [](const Preset& preset) { return std::pair(preset.bank, preset.program); });
    return found.empty() ? nullptr : &found.front();
}

}  // namespace tutti::banks
