#include "banks/bank.h"

#include <algorithm>
#include <new>
#include <optional>

#include "banks/catalog.h"
#include "banks/sample_store.h"
#include "base/os/system.h"

namespace tutti::banks {

struct Bank::Contents {
    Contents(std::unique_ptr<ByteSource> bytes, std::string name) : source(std::move(name)) {
        Faults faults(source);
        try {
            const Layout layout = readLayout(*bytes, faults);
            title = layout.title;
            catalog = buildCatalog(readTables(*bytes, layout, faults), layout.sampleData.size, faults);
            store.emplace(source, std::move(bytes), layout, catalog);
        } catch (const std::bad_alloc&) {
            faults.refuse("not enough memory for its presets");
        }
        warnings = faults.warnings();
    }

    std::string source;
    std::string title;
    Catalog catalog;
    std::optional<SampleStore> store;
    std::vector<std::string> warnings;
};

Bank::Bank(std::unique_ptr<Contents> contents) : contents_(std::move(contents)) {}

Bank::~Bank() = default;

std::shared_ptr<const Bank> Bank::open(const std::filesystem::path& path) {
    if (std::error_code ignored; is_directory(path, ignored)) {
        refuse(path.string(), "is a folder, not a SoundFont");
    }
    return std::shared_ptr<const Bank>(
        new Bank(std::make_unique<Contents>(ByteSource::fromFile(path), path.string())));
}

std::shared_ptr<const Bank> Bank::fromMemory(std::span<const std::byte> bytes, const std::string& name) {
    return std::shared_ptr<const Bank>(
        new Bank(std::make_unique<Contents>(std::make_unique<MemorySource>(bytes), name)));
}

bool Bank::recognise(std::span<const std::byte> head) noexcept {
    return isBankHead({reinterpret_cast<const char*>(head.data()), head.size()});
}

std::vector<std::string> Bank::load(std::span<const Sample* const> samples, int threads) const {
    try {
        return contents_->store->load(samples, threads);
    } catch (const std::bad_alloc&) {
        refuse(source(), "not enough memory for its samples");
    }
}

std::vector<std::string> Bank::loadAll(int threads) const {
    return load(contents_->catalog.used, threads);
}

std::vector<std::string> Bank::loadWhole() const {
    std::vector<std::string> all = warnings();
    std::ranges::move(loadAll(os::availableCores()), std::back_inserter(all));
    return all;
}

const std::string& Bank::source() const noexcept {
    return contents_->source;
}

const std::string& Bank::title() const noexcept {
    return contents_->title;
}

std::span<const Preset> Bank::presets() const noexcept {
    return contents_->catalog.presets;
}

std::span<const Sample> Bank::samples() const noexcept {
    return contents_->catalog.samples;
}

const Preset* Bank::find(int bank, int program) const noexcept {
    const auto found =
        std::ranges::equal_range(presets(), std::pair(bank, program), {},
                                 [](const Preset& preset) { return std::pair(preset.bank, preset.program); });
    return found.empty() ? nullptr : &found.front();
}

const std::vector<std::string>& Bank::warnings() const noexcept {
    return contents_->warnings;
}

}  // namespace tutti::banks
