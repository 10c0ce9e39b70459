#include "tests/support/dls_builder.h"

#include <zlib.h>

#include <bit>
#include <cmath>

#include "tests/support/sound_file.h"

namespace tutti::test {
namespace {

std::string riffList(std::string_view type, const std::string& chunks) {
    return riffChunk("LIST", std::string(type) + chunks);
}

std::string playbackChunk(const DlsPlayback& playback) {
    const bool loops = playback.loopLength > 0;
    return riffChunk(
        "wsmp",
        fieldsOf(4, {20}) + fieldsOf(2, {playback.rootKey, playback.cents}) +
            fieldsOf(4, {std::llround(playback.centibels * 65536), 0, loops ? 1 : 0}) +
            (loops ? fieldsOf(4, {16, playback.leavesLoop ? 1 : 0, playback.loopStart, playback.loopLength})
                   : ""));
}

std::string articulationList(const std::vector<Connection>& connections, int level) {
    std::string body = fieldsOf(4, {8, std::ssize(connections)});
    for (const Connection& block : connections) {
        body += fieldsOf(2, {block.source, block.control, block.destination, block.transform}) +
                fieldsOf(4, {std::llround(block.scale * 65536)});
    }
    return connections.empty()
               ? ""
               : riffList(level == 1 ? "lart" : "lar2", riffChunk(level == 1 ? "art1" : "art2", body));
}

/// G.711: a sign, three bits of exponent and four of mantissa, with every other bit turned.
int aLawOf(float frame) {
    const auto size = static_cast<unsigned>(std::abs(frame) * 4095);
    const int exponent = std::max(static_cast<int>(std::bit_width(size)) - 5, 0);
    return ((frame >= 0 ? 0x80 : 0) | exponent << 4 | static_cast<int>(size >> std::max(exponent, 1) & 15)) ^
           0x55;
}

std::string waveList(const DlsWave& wave) {
    const int width = std::array{1, 2, 4, 1}[wave.coding];
    std::string data;
    for (const float frame : wave.frames) {
        data += fieldsOf(width, {std::array<std::int64_t, 4>{
                                    128 + std::lround(frame * 128), std::lround(frame * 32768),
                                    std::bit_cast<std::int32_t>(frame), aLawOf(frame)}[wave.coding]});
    }
    const std::string format = fieldsOf(2, {std::array{1, 1, 3, 6}[wave.coding], 1}) +
                               fieldsOf(4, {44100, 44100 * width}) + fieldsOf(2, {width, 8 * width, 0});
    return riffList("wave",
                    riffChunk("fmt ", format) + playbackChunk(wave.playback) + riffChunk("data", data));
}

/// Always four bytes, so that a length can count itself.
std::string xmfNumber(std::size_t value) {
    return {static_cast<char>(value >> 21 | 128), static_cast<char>(value >> 14 | 128),
            static_cast<char>(value >> 7 | 128), static_cast<char>(value & 127)};
}

std::string xmfNode(std::size_t items, const std::string& unpackers, const std::string& content) {
    const std::size_t head = 20 + unpackers.size();
    return xmfNumber(head + 1 + content.size()) + xmfNumber(items) + xmfNumber(head) + xmfNumber(0) +
           xmfNumber(unpackers.size()) + unpackers + "\1" + content;
}

}  // namespace

Bytes DlsSpec::bytes() const {
    std::string list;
    for (const DlsInstrument& instrument : instruments) {
        std::string regions;
        for (const DlsRegion& region : instrument.regions) {
            std::string chunks = region.condition.empty() ? "" : riffChunk("cdl ", region.condition);
            chunks += riffChunk("rgnh", fieldsOf(2, {region.keys[0], region.keys[1], region.velocities[0],
                                                     region.velocities[1], 0, region.keyGroup}));
            chunks += region.playback ? playbackChunk(*region.playback) : "";
            chunks += riffChunk("wlnk", fieldsOf(4, {0, 1, region.wave})) +
                      articulationList(region.connections, level);
            regions += riffList(level == 1 ? "rgn " : "rgn2", chunks);
        }
        list +=
            riffList("ins ", riffChunk("insh", fieldsOf(4, {std::ssize(instrument.regions), instrument.bank,
                                                            instrument.program})) +
                                 riffList("lrgn", regions) + articulationList(instrument.connections, level) +
                                 riffList("INFO", riffChunk("INAM", "Instrument")));
    }
    // The pool runs backwards, so that its table matters.
    std::string pool;
    std::string cues;
    for (std::size_t wave = waves.size(); wave-- > 0;) {
        cues.insert(0, fieldsOf(4, {std::ssize(pool)}));
        pool += waveList(waves[wave]);
    }
    return bytesOf(riffChunk(
        "RIFF", "DLS " + riffChunk("colh", fieldsOf(4, {std::ssize(instruments)})) + riffList("lins", list) +
                    riffChunk("ptbl", fieldsOf(4, {8, std::ssize(waves)}) + cues) + riffList("wvpl", pool)));
}

std::array<std::string, 2> writeOtherFormats(const TempFolder& folder) {
    writeSoundFile(folder / "samples/high.wav", {.sound = {.left = sineFrames(882)}, .loop = {{0, 4400}}});
    return {folder.write("high.dls", DlsSpec{.waves = {{.frames = sineFrames(882)}}}.bytes()),
            folder.write("high.sfz", "<region> sample=samples\\high.wav pitch_keycenter=69")};
}

Bytes xmfOf(const std::vector<Bytes>& files, bool packed) {
    std::string nodes;
    for (const Bytes& file : files) {
        std::string content(textOf(file));
        if (packed) {
            uLongf size = compressBound(file.size());
            content.resize(size);
            compress(reinterpret_cast<Bytef*>(content.data()), &size,
                     reinterpret_cast<const Bytef*>(file.data()), file.size());
            content.resize(size);
        }
        nodes += xmfNode(0, packed ? fieldsOf(1, {0, 1}) + xmfNumber(file.size()) : "", content);
    }
    constexpr std::size_t kHeadSize = 32;
    const std::string tree = xmfNode(files.size(), "", nodes);
    return bytesOf("XMF_2.00" + fieldsOf(1, {0, 0, 0, 2, 0, 0, 0, 1}) + xmfNumber(kHeadSize + tree.size()) +
                   xmfNumber(0) + xmfNumber(kHeadSize) + xmfNumber(kHeadSize + tree.size() - 1) + tree);
}

}  // namespace tutti::test
