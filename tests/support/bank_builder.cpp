#include "tests/support/bank_builder.h"

#include <sndfile.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <stdexcept>

namespace tutti::test {
namespace {

constexpr int kFramesBetweenSamples = 46;
constexpr int kVorbisType = 0x10;

/// Little-endian fields, appended.
struct Writer {
    std::string bytes;

    Writer& u8(std::int64_t value) {
        bytes.push_back(static_cast<char>(value));
        return *this;
    }
    Writer& u16(std::int64_t value) { return u8(value).u8(value >> 8); }
    Writer& u32(std::int64_t value) { return u16(value).u16(value >> 16); }
    Writer& zeros(std::size_t count) {
        bytes.append(count, '\0');
        return *this;
    }
    Writer& name(std::string text) {
        text.resize(20);
        bytes += text;
        return *this;
    }
    std::int64_t records(int size) const { return std::ssize(bytes) / size; }
};

/// The bags, modulators and generators of the presets or of the instruments.
struct ZoneTables {
    banks::Gen targetGen;
    Writer bags;
    Writer modulators;
    Writer generators;

    std::int64_t nextBag() const { return bags.records(4); }
    void startBag() { bags.u16(generators.records(4)).u16(modulators.records(10)); }

    void addZone(const ZoneSpec& zone, int target) {
        startBag();
        for (const GeneratorSpec& generator : zone.generators) {
            generators.u16(static_cast<int>(generator.gen)).u16(generator.amount);
        }
        if (target >= 0) {
            generators.u16(static_cast<int>(targetGen)).u16(target);
        }
        for (const ModulatorSpec& mod : zone.modulators) {
            const int destination = mod.linkTo >= 0 ? 0x8000 | mod.linkTo : static_cast<int>(mod.destination);
            modulators.u16(mod.source).u16(destination).u16(mod.amount);
            modulators.u16(mod.amountSource).u16(mod.transform);
        }
    }

    void add(const std::optional<ZoneSpec>& global, const std::vector<ZoneSpec>& zones) {
        if (global) {
            addZone(*global, -1);
        }
        for (const ZoneSpec& zone : zones) {
            addZone(zone, zone.target);
        }
    }

    void terminate() {
        startBag();
        modulators.zeros(10);
        generators.zeros(4);
    }
};

std::string encodeVorbis(const SampleSpec& sample) {
    const TempFolder folder;
    const std::filesystem::path path = folder / "sample.ogg";
    SF_INFO info{.samplerate = sample.streamRate != 0 ? sample.streamRate : sample.rate,
                 .channels = 1,
                 .format = sample.codec != 0 ? sample.codec : SF_FORMAT_OGG | SF_FORMAT_VORBIS};
    SNDFILE* file = sf_open(path.c_str(), SFM_WRITE, &info);
    if (file == nullptr) {
        throw std::runtime_error(sf_strerror(nullptr));
    }
    constexpr sf_count_t kStep = 4096;  // The encoder keeps a whole write on its stack.
    for (sf_count_t at = 0; at < std::ssize(sample.frames); at += kStep) {
        sf_write_float(file, sample.frames.data() + at, std::min(kStep, std::ssize(sample.frames) - at));
    }
    sf_close(file);
    return readFile(path);
}

struct SampleTables {
    /// In frames, or in bytes for Vorbis.
    struct Extent {
        std::int64_t start;
        std::int64_t end;
    };

    int bits;
    Writer words;
    Writer lowBytes;
    Writer headers;
    std::vector<Extent> extents;

    Extent store(const SampleSpec& sample) {
        if (sample.compressed) {
            const std::int64_t start = words.records(1);
            words.bytes += encodeVorbis(sample);
            return {start, words.records(1)};
        }
        const std::int64_t start = words.zeros(words.bytes.size() % 2).records(2);
        const std::int64_t fullScale = std::int64_t{1} << (bits - 1);
        for (const double frame : sample.frames) {
            const std::int64_t value =
                std::clamp<std::int64_t>(std::llround(frame * fullScale), -fullScale, fullScale - 1);
            words.u16(value >> (bits - 16));
            lowBytes.u8(value);
        }
        words.zeros(2 * kFramesBetweenSamples);
        lowBytes.zeros(kFramesBetweenSamples);
        return {start, start + std::ssize(sample.frames)};
    }

    void add(const SampleSpec& sample) {
        const Extent extent = sample.sameDataAs >= 0 ? extents.at(sample.sameDataAs) : store(sample);
        extents.push_back(extent);
        const std::int64_t loopBase = sample.compressed ? 0 : extent.start;
        headers.name(sample.name).u32(extent.start).u32(extent.end + sample.endError);
        headers.u32(loopBase + sample.loopStart);
        headers.u32(loopBase + sample.loopEnd.value_or(static_cast<int>(sample.frames.size())));
        headers.u32(sample.rate).u8(sample.rootKey).u8(sample.correction);
        headers.u16(sample.link).u16(sample.type | (sample.compressed ? kVorbisType : 0));
    }
};

std::string chunk(const BankSpec& bank, const std::string& id, const std::string& contents) {
    return riffChunk(id, contents, bank.padded);
}

std::string infoList(const BankSpec& bank) {
    const bool compressed = std::ranges::any_of(bank.samples, &SampleSpec::compressed);
    std::string list = "INFO";
    list += chunk(bank, "ifil", Writer{}.u16(compressed ? 3 : 2).u16(bank.bits == 24 ? 4 : 1).bytes);
    list += chunk(bank, "isng", Writer{"EMU8000"}.zeros(1).bytes);
    list += chunk(bank, "INAM", Writer{bank.title}.zeros(2 - bank.title.size() % 2).bytes);
    for (const ChunkSpec& extra : bank.info) {
        list += chunk(bank, extra.id, extra.contents);
    }
    return chunk(bank, "LIST", list);
}

std::string zoneChunks(const BankSpec& bank, const std::string& initial, ZoneTables& tables) {
    tables.terminate();
    return chunk(bank, initial + "bag", tables.bags.bytes) +
           chunk(bank, initial + "mod", tables.modulators.bytes) +
           chunk(bank, initial + "gen", tables.generators.bytes);
}

std::string presetChunks(const BankSpec& bank) {
    Writer headers;
    ZoneTables tables{banks::Gen::Instrument};
    for (const PresetSpec& preset : bank.presets) {
        headers.name(preset.name).u16(preset.program).u16(preset.bank).u16(tables.nextBag()).zeros(12);
        tables.add(preset.global, preset.zones);
    }
    headers.name("EOP").zeros(4).u16(tables.nextBag()).zeros(12);
    return chunk(bank, "phdr", headers.bytes) + zoneChunks(bank, "p", tables);
}

std::string instrumentChunks(const BankSpec& bank) {
    Writer headers;
    ZoneTables tables{banks::Gen::SampleId};
    for (const InstrumentSpec& instrument : bank.instruments) {
        headers.name(instrument.name).u16(tables.nextBag());
        tables.add(instrument.global, instrument.zones);
    }
    headers.name("EOI").u16(tables.nextBag());
    return chunk(bank, "inst", headers.bytes) + zoneChunks(bank, "i", tables);
}

}  // namespace

std::uint16_t sourceBits(const banks::Source& source) {
    constexpr std::array kGeneralIndex{0, 2, 3, 10, 13, 14, 16, 127};  // In the order of banks::Input.
    const int input = static_cast<int>(source.input);
    const int index = input < 128 ? controllerBits(input) : kGeneralIndex.at(input - 128);
    return static_cast<std::uint16_t>(index | (source.reversed ? 0x100 : 0) | (source.bipolar ? 0x200 : 0) |
                                      static_cast<int>(source.curve) << 10);
}

std::vector<float> sineFrames(double hertz, int length, double amplitude, double rate) {
    std::vector<float> frames(length);
    for (int i = 0; i < length; ++i) {
        frames[i] = static_cast<float>(amplitude * std::sin(2 * std::numbers::pi * hertz * i / rate));
    }
    return frames;
}

Bytes BankSpec::bytes() const {
    SampleTables tables{bits};
    for (const SampleSpec& sample : samples) {
        tables.add(sample);
    }
    tables.headers.name("EOS").zeros(26);

    std::string sampleData = "sdta" + chunk(*this, "smpl", tables.words.bytes);
    if (bits == 24) {
        sampleData += chunk(*this, "sm24", tables.lowBytes.zeros(tables.lowBytes.bytes.size() % 2).bytes);
    }
    const std::string presetData =
        "pdta" + presetChunks(*this) + instrumentChunks(*this) + chunk(*this, "shdr", tables.headers.bytes);
    const std::string file =
        chunk(*this, "RIFF",
              "sfbk" + infoList(*this) + chunk(*this, "LIST", sampleData) + chunk(*this, "LIST", presetData));
    return bytesOf(file);
}

BankSpec oneZoneBank(const std::vector<GeneratorSpec>& generators,
                     const std::vector<ModulatorSpec>& modulators, const SampleSpec& sample) {
    BankSpec bank;
    ZoneSpec& zone = bank.instruments[0].zones[0];
    zone = {.generators = generators, .modulators = modulators};
    if (std::ranges::count(generators, banks::Gen::SampleModes, &GeneratorSpec::gen) == 0) {
        zone.generators.push_back(kLooping);
    }
    bank.samples[0] = sample;
    return bank;
}

}  // namespace tutti::test
