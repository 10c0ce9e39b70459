#include "banks/dls/reader.h"

#include <map>

#include "banks/decoding.h"
#include "banks/dls/articulation.h"
#include "banks/dls/condition.h"
#include "base/fields.h"

namespace tutti::banks::dls {
namespace {

constexpr Fault kUnplayableWave = "disabled waves that are empty or have no format";
constexpr Fault kMissingWave = "ignored regions whose wave does not exist, in";
constexpr Fault kUnknownConnection = "ignored connections that Tutti does not have, in";
constexpr Fault kSameNumber = "ignored instruments whose number an earlier one has";

/// More than any head or name needs.
constexpr std::uint64_t kLongestField = 256;

/// The chunks of a list. One that is a list goes by its type.
class List {
public:
    List(const ByteSource& source, Extent body, std::size_t most = kMaxChunks)
        : source_(source), chunks_(chunksIn(source, body.offset, body.end(), most)) {
        for (Chunk& chunk : chunks_) {
            if (chunk.id == "LIST" && chunk.body.size >= kIdSize) {
                chunk = {source.text({chunk.body.offset, kIdSize}),
                         {chunk.body.offset + kIdSize, chunk.body.size - kIdSize}};
            }
        }
    }

    const std::vector<Chunk>& chunks() const noexcept { return chunks_; }
    /// Of the first with that id. Empty if there is none.
    Extent find(std::string_view id) const {
        const auto found = std::ranges::find(chunks_, id, &Chunk::id);
        return found != chunks_.end() ? found->body : Extent{};
    }
    std::string head(std::string_view id) const { return beginning(source_, find(id), kLongestField); }
    std::string name() const { return Fields(List(source_, find("INFO")).head("INAM")).text(kLongestField); }
    /// By its condition, if it has one.
    bool applies() const {
        return find("cdl ").size == 0 || holds(beginning(source_, find("cdl "), kMaxChunks));
    }

private:
    const ByteSource& source_;
    std::vector<Chunk> chunks_;
};

/// A wsmp chunk, which a wave and a region can both have.
struct Playback {
    explicit Playback(std::string_view chunk) {
        Fields fields(chunk);
        const std::uint32_t size = fields.u32();
        rootKey = static_cast<std::int16_t>(chunk.empty() ? 60 : std::min<int>(fields.u16(), 127));
        cents = static_cast<std::int16_t>(fields.u16());
        attenuation = -static_cast<float>(static_cast<std::int32_t>(fields.u32())) / 65536;
        fields.u32();
        if (fields.u32() > 0) {
            fields.bytes(std::max(size, 20U) - 16);
            mode = fields.u32() == 0 ? 1 : 3;
            loop.start = std::min<std::int64_t>(fields.u32(), kMaxSampleFrames);
            loop.end = std::min<std::int64_t>(loop.start + fields.u32(), kMaxSampleFrames);
        }
    }

    std::int16_t rootKey;
    std::int16_t cents;
    float attenuation;
    /// As Gen::SampleModes.
    std::int16_t mode = 0;
    Loop loop;
};

/// For the body of a wave list. With a head before its format and its data it is a WAV file.
bool decodeWave(std::string_view body, std::size_t maxFrames, Decoded& decoded) {
    const MemorySource source(std::as_bytes(std::span(body)));
    const List wave(source, {0, body.size()});
    const auto sized = [](std::string_view id, std::string_view content) {
        std::string chunk(id);
        for (int shift = 0; shift < 32; shift += 8) {
            chunk += static_cast<char>(content.size() >> shift);
        }
        return chunk.append(content).append(content.size() % 2, '\0');
    };
    const auto part = [&](std::string_view id) {
        return sized(id, body.substr(wave.find(id).offset, wave.find(id).size));
    };
    return decodeSample(sized("RIFF", "WAVE" + part("fmt ") + part("data")), maxFrames, decoded);
}

/// Of the drums, 128. Otherwise whichever of the two controllers is in use.
int bankNumberOf(std::uint32_t word) {
    const auto msb = static_cast<int>(word >> 8 & 127);
    return word >> 31 != 0 || msb == kGm2DrumsMsb ? kDrumBank
           : msb == 0 || msb == kGm2MelodicMsb    ? static_cast<int>(word & 127)
                                                  : msb;
}

class Collection {
public:
    Collection(const ByteSource& source, Faults& faults) : source_(source), faults_(faults) {}

    Contents read() {
        const List top(source_, {kRiffHeadSize, source_.size() - kRiffHeadSize});
        if (!top.applies()) {
            faults_.refuse("its condition says that it is not for this synthesizer");
        }
        for (const char* id : {"lins", "wvpl"}) {
            if (top.find(id).offset == 0) {
                faults_.refuse(std::string("the DLS bank has no ") + id + " list; it may be cut off");
            }
        }
        if (top.find("lins").size > kMaxDlsInstrumentBytes) {
            faults_.refuse("its instruments are larger than the limit of 64 MiB");
        }
        contents_.title = top.name();
        nothing_ = &contents_.parameters.emplace_back();
        readWaves(top.find("wvpl"), top.find("ptbl"));

        const List instruments = longList(source_, top.find("lins"));
        for (const Chunk& chunk : instruments.chunks()) {
            if (chunk.id == "ins ") {
                // It is many small chunks.
                const std::string bytes = source_.text(chunk.body);
                const MemorySource memory(std::as_bytes(std::span(bytes)));
                readInstrument(memory, List(memory, {0, bytes.size()}));
            }
        }
        for (auto& [number, preset] : presets_) {
            contents_.presets.push_back(std::move(preset));
        }
        return std::move(contents_);
    }

private:
    List longList(const ByteSource& source, Extent body) const {
        List list(source, body, kMaxItems + 1);
        if (list.chunks().size() > kMaxItems) {
            faults_.refuse("a list is longer than the limit of " + std::to_string(kMaxItems));
        }
        return list;
    }

    void readWaves(Extent pool, Extent table) {
        std::vector<Chunk> waves = longList(source_, pool).chunks();
        std::erase_if(waves, [](const Chunk& chunk) { return chunk.id != "wave"; });
        contents_.samples = std::vector<Sample>(waves.size());
        for (std::size_t i = 0; i < waves.size(); ++i) {
            readWave(waves[i].body, contents_.samples[i]);
        }

        const std::string bytes = beginning(source_, table, 4 * kMaxItems + kLongestField);
        Fields fields(bytes);
        fields.bytes(std::max(fields.u32(), 8U) - 4);
        while (!fields.atEnd()) {
            // Where an offset leads to no wave, the waves are taken to be in the table's order.
            const std::uint64_t body = pool.offset + fields.u32() + kRiffHeadSize;
            const auto found = std::ranges::lower_bound(waves, body, {},
                                                        [](const Chunk& chunk) { return chunk.body.offset; });
            cues_.push_back(found != waves.end() && found->body.offset == body ? found - waves.begin()
                                                                               : cues_.size());
        }
    }

    void readWave(Extent body, Sample& sample) {
        constexpr int kIntegers = 1;
        const List wave(source_, body);
        playbacks_.emplace_back(wave.head("wsmp"));
        sample.name = wave.name();
        sample.name = sample.name.empty() ? "wave " + std::to_string(contents_.stored.size()) : sample.name;
        const std::string format = wave.head("fmt ");
        Fields fields(format);
        const int coding = fields.u16();
        const int channels = fields.u16();
        const std::uint32_t rate = fields.u32();
        fields.bytes(6);
        const bool plain = coding == kIntegers && channels == 1 && fields.u16() == 16;

        StoredSample& stored = contents_.stored.emplace_back();
        if (const Extent data = wave.find("data"); rate > 0 && data.size >= (plain ? 2 : 1)) {
            sample.rate = rate;
            stored.bytes = plain ? Extent{data.offset, std::min(data.size / 2, kMaxSampleFrames) * 2} : body;
            stored.decode = plain ? nullptr : decodeWave;
        }
    }

    void readArticulation(const ByteSource& source, const List& owner, Articulation& articulation,
                          const std::string& name) {
        for (const Chunk& chunk : owner.chunks()) {
            if (chunk.id != "lart" && chunk.id != "lar2") {
                continue;
            }
            if (const List list(source, chunk.body); list.applies()) {
                for (const Chunk& blocks : list.chunks()) {
                    if ((blocks.id == "art1" || blocks.id == "art2") &&
                        !articulation.read(source.text(blocks.body), blocks.id == "art2")) {
                        faults_.add(kUnknownConnection, name);
                    }
                }
            }
        }
    }

    void readInstrument(const ByteSource& source, const List& instrument) {
        if (!instrument.applies()) {
            return;
        }
        const std::string head = instrument.head("insh");
        Fields fields(head);
        fields.u32();
        const std::pair<int, int> number{bankNumberOf(fields.u32()), fields.u32() & 127};
        const auto [place, isNew] = presets_.try_emplace(number);
        if (!isNew) {
            return faults_.add(kSameNumber, instrument.name());
        }
        Preset& preset = place->second;
        preset.name = instrument.name();
        std::tie(preset.bank, preset.program) = number;
        Articulation common;
        readArticulation(source, instrument, common, preset.name);
        const List regions = longList(source, instrument.find("lrgn"));
        for (const Chunk& chunk : regions.chunks()) {
            if (chunk.id != "rgn " && chunk.id != "rgn2") {
                continue;
            }
            if (const List region(source, chunk.body); region.applies()) {
                Articulation own = common;
                readArticulation(source, region, own, preset.name);
                readRegion(region, own, preset);
            }
        }
    }

    void readRegion(const List& list, Articulation& articulation, Preset& preset) {
        const std::string link = list.head("wlnk");
        Fields linkFields(link);
        linkFields.bytes(8);
        const std::size_t cue = linkFields.u32();
        const std::size_t wave = cue < cues_.size() ? cues_[cue] : cue;
        if (link.empty() || wave >= playbacks_.size()) {
            return faults_.add(kMissingWave, preset.name);
        }
        if (contents_.stored[wave].bytes.size == 0) {
            return faults_.add(kUnplayableWave, contents_.samples[wave].name);
        }
        const std::string head = list.head("rgnh");
        Fields fields(head);
        const auto limit = [&] { return static_cast<std::uint8_t>(std::min<int>(fields.u16(), 127)); };
        Region region{.keys = {limit(), limit()},
                      .velocities = {limit(), limit()},
                      .sample = &contents_.samples[wave],
                      .added = nothing_};
        // Level 1 has no velocity ranges, and some editors write zeros.
        region.velocities = region.velocities.high == 0 ? Range{} : region.velocities;
        fields.u16();

        const Playback playback = list.find("wsmp").size > 0 ? Playback(list.head("wsmp")) : playbacks_[wave];
        Generators& generators = articulation.generators;
        generators[Gen::ExclusiveClass] = static_cast<std::int16_t>(fields.u16() & 0x7FFF);
        generators[Gen::RootKey] = playback.rootKey;
        generators[Gen::FineTune] =
            static_cast<std::int16_t>(std::clamp(generators[Gen::FineTune] + playback.cents, -32768, 32767));
        generators[Gen::SampleModes] = playback.mode;
        kLoopStart.set(generators, playback.loop.start);
        kLoopEnd.set(generators, playback.loop.end);
        region.attenuation = articulation.attenuation + playback.attenuation;
        if (contents_.parameters.size() > kMaxItems) {
            faults_.refuse("it has more than " + std::to_string(kMaxItems) + " regions");
        }
        region.base =
            &contents_.parameters.emplace_back(Parameters{generators, listOf(articulation.modulators), true});
        if (!region.keys.empty() && !region.velocities.empty()) {
            preset.regions.push_back(region);
        }
    }

    /// Most regions have the same as the one before.
    ModulatorList listOf(std::vector<Modulator>& modulators) {
        ModulatorList list;
        for (const Modulator& modulator : modulators) {
            list.listenTo(modulator);
        }
        std::erase_if(modulators, [](const Modulator& modulator) { return modulator.amount == 0; });
        if (contents_.modulators.empty() || contents_.modulators.back() != modulators) {
            modulatorCount_ += modulators.size();
            if (modulatorCount_ > kMaxBankModulators) {
                faults_.refuse("its connections multiply past the limit");
            }
            contents_.modulators.push_back(modulators);
        }
        list.modulators = contents_.modulators.back();
        return list;
    }

    const ByteSource& source_;
    Faults& faults_;
    Contents contents_;
    const Parameters* nothing_ = nullptr;
    /// For each wave.
    std::vector<Playback> playbacks_;
    /// The wave of each entry in the pool's table.
    std::vector<std::size_t> cues_;
    std::map<std::pair<int, int>, Preset> presets_;
    std::size_t modulatorCount_ = 0;
};

}  // namespace

Contents readBank(const ByteSource& source, Faults& faults) {
    return Collection(source, faults).read();
}

}  // namespace tutti::banks::dls
