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
    constexpr std::uint64_t kHeadSize = 4096;
    const Format* format = formatOf(bytes.text({0, std::min(bytes.size(), kHeadSize)}));
    if (format == std::end(kFormats)) {
        const std::string extension = std::filesystem::path(faults.source()).extension().string();
        format = std::find_if(kFormats, format - 1, [&](const Format& each) {
            return !extension.empty() && sameWord(extension, each.extension);
        });
    }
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

Bank::Bank(std::unique_ptr<ByteSource> bytes, std::string source)
    : source_(std::move(source)), fileBytes_(bytes->size()) {
    Faults faults(source_);
    try {
        contents_ = readContents(*bytes, faults);
        store_ = std::make_unique<SampleStore>(source_, std::move(bytes), contents_);
    } catch (const std::bad_alloc&) {
        faults.refuse("not enough memory for its presets");
    }
    warnings_ = faults.warnings();
}

Bank::Bank(HostedPresets& host, std::string source)
    : source_(std::move(source)),
      contents_{.ownDefaults = std::nullopt},
      host_(&host),
      store_(std::make_unique<SampleStore>(source_, nullptr, contents_)) {}

Bank::~Bank() = default;

std::shared_ptr<const Bank> Bank::open(const std::filesystem::path& path) {
    if (std::error_code ignored; is_directory(path, ignored)) {
        refuse(path.string(), "is a folder, not a bank");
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
    return store_->load(samples, threads, SampleStore::Term::ForGood);
}

std::vector<std::string> Bank::borrow(std::span<const Sample* const> samples, int threads) const {
    return store_->load(samples, threads, SampleStore::Term::UntilTrimmed);
}

std::vector<os::LargeMemory> Bank::trim(std::span<const Sample* const> needed) const {
    return store_->trim(needed);
}

void Bank::abandon() const noexcept {
    for (const Sample& sample : samples()) {
        sample.lost.store(true, std::memory_order_relaxed);
    }
}

std::span<const Sample* const> Bank::usedSamples() const noexcept {
    return store_->used();
}

std::uint64_t Bank::workOf(const Sample& sample) const noexcept {
    /// Decoding a byte takes about so many times as long as reading one.
    constexpr std::uint64_t kDecodingWork = 50;
    const StoredSample& stored = contents_.stored[&sample - contents_.samples.data()];
    return stored.bytes.size * (stored.decode == nullptr                  ? 1
                                : stored.home == StoredSample::Home::Bank ? kDecodingWork
                                                                          : kDecodingWork / 10);
}

std::vector<std::string> Bank::loadAll(int threads) const {
    std::vector<std::string> warnings = load(store_->used(), threads);
    whole_.store(true, std::memory_order_release);
    return warnings;
}

std::vector<std::string> Bank::loadWhole() const {
    std::vector<std::string> all = warnings();
    std::ranges::move(loadAll(os::availableCores()), std::back_inserter(all));
    return all;
}

const Preset* Bank::find(int bank, int program) const noexcept {
    if (host_ != nullptr) {
        return host_->find(bank, program);
    }
    const auto found =
        std::ranges::equal_range(presets(), std::pair(bank, program), {},
                                 [](const Preset& preset) { return std::pair(preset.bank, preset.program); });
    if (const PresetDetail* detail = contents_.presetDetail.get();
        detail != nullptr && bank == 0 && program >= 0 && program < 128 && detail->programs[program]) {
        return presets().data();
    }
    return found.empty() ? nullptr : &found.front();
}

}  // namespace tutti::banks
