#include "banks/sf2/tables.h"

#include "banks/bank_limits.h"
#include "base/fields.h"

namespace tutti::banks::sf2 {
namespace {

constexpr std::size_t kNameSize = 20;

struct TableFormat {
    const char* id;
    std::size_t recordSize;
    std::size_t maxRecords;
    bool required = true;
};

struct LevelFormat {
    TableFormat headers;
    TableFormat zones;
    TableFormat generators;
    TableFormat modulators;
    bool numbered;
    const char* terminalName;
};

constexpr LevelFormat kPresetFormat{{"phdr", 38, kMaxItems},
                                    {"pbag", 4, kMaxItems},
                                    {"pgen", 4, kMaxRecords},
                                    {"pmod", 10, kMaxRecords, false},
                                    true,
                                    "EOP"};
constexpr LevelFormat kInstrumentFormat{{"inst", 22, kMaxItems},
                                        {"ibag", 4, kMaxItems},
                                        {"igen", 4, kMaxRecords},
                                        {"imod", 10, kMaxRecords, false},
                                        false,
                                        "EOI"};
constexpr TableFormat kSampleFormat{"shdr", 46, kMaxItems};

/// Where each owner's records begin. They end where the next owner's begin.
using Starts = std::vector<std::size_t>;

/// Indices have 16 bits, and editors let them wrap around in tables that have outgrown that.
void unwrap(Starts& starts, std::size_t tableSize) {
    constexpr std::size_t kWrap = 1 << 16;
    std::size_t base = 0;
    for (std::size_t i = 1; i < starts.size(); ++i) {
        if (starts[i] + base < starts[i - 1] && starts[i] + base + kWrap <= tableSize) {
            base += kWrap;
        }
        starts[i] += base;
    }
}

class TableReader {
public:
    TableReader(const ByteSource& source, const Layout& layout, Faults& faults)
        : source_(source), layout_(layout), faults_(faults) {}

    LevelTables readLevel(const LevelFormat& format) {
        LevelTables level;
        readHeadersAndZones(format, level);
        // A bank that lacks the terminal header ends with a real one, which has zones.
        if (!level.headers.empty() &&
            (level.headers.back().zones.size() <= 1 || level.headers.back().name == format.terminalName)) {
            level.headers.pop_back();
        }
        return level;
    }

    std::vector<SampleRecord> readSamples() {
        auto samples = read<SampleRecord>(kSampleFormat, [](Fields& in) {
            SampleRecord sample{in.text(kNameSize), in.u32(), in.u32(), in.u32(),
                                in.u32(),           in.u32(), in.u8(),  static_cast<std::int8_t>(in.u8())};
            in.u16();  // The stereo link: each half of a pair has a zone of its own, which is all it needs.
            sample.type = in.u16();
            return sample;
        });
        if (!samples.empty() && (samples.back().end == 0 || samples.back().name == "EOS")) {
            samples.pop_back();
        }
        return samples;
    }

    std::vector<ModulatorRecord> readModulators(const TableFormat& format) {
        return read<ModulatorRecord>(format, [](Fields& in) {
            return ModulatorRecord{in.u16(), in.u16(), static_cast<std::int16_t>(in.u16()), in.u16(),
                                   in.u16()};
        });
    }

private:
    void readHeadersAndZones(const LevelFormat& format, LevelTables& level) {
        Starts zoneStarts;
        level.headers = read<HeaderRecord>(format.headers, [&](Fields& in) {
            HeaderRecord header{in.text(kNameSize)};
            if (format.numbered) {
                header.program = in.u16();
                header.bank = in.u16();
            }
            zoneStarts.push_back(in.u16());
            return header;
        });
        Starts generatorStarts;
        Starts modulatorStarts;
        level.zones = read<ZoneRecord>(format.zones, [&](Fields& in) {
            generatorStarts.push_back(in.u16());
            modulatorStarts.push_back(in.u16());
            return ZoneRecord{};
        });
        level.generators = read<GeneratorRecord>(
            format.generators, [](Fields& in) { return GeneratorRecord{in.u16(), in.u16()}; });
        level.modulators = readModulators(format.modulators);

        share(level.generators, generatorStarts, level.zones, &ZoneRecord::generators, format.zones);
        share(level.modulators, modulatorStarts, level.zones, &ZoneRecord::modulators, format.zones);
        share(level.zones, zoneStarts, level.headers, &HeaderRecord::zones, format.headers);
    }

    template <class Record, class Parse>
    std::vector<Record> read(const TableFormat& format, Parse parse) {
        const std::string id = format.id;
        const auto found = layout_.tables.find(id);
        if (found == layout_.tables.end()) {
            if (format.required) {
                faults_.refuse((layout_.cutOff ? "the file is cut off: its " : "the file is damaged: its ") +
                               id + " table is missing");
            }
            return {};
        }
        const Extent extent = found->second;
        const std::size_t count = extent.size / format.recordSize;
        if (count > format.maxRecords) {
            faults_.refuse("its " + id + " table exceeds the limit of " + std::to_string(format.maxRecords) +
                           " records");
        }
        if (extent.size % format.recordSize != 0) {
            faults_.add(kTableSize, id);
        }
        const std::string bytes = source_.text(extent);
        Fields table(bytes);
        std::vector<Record> records;
        records.reserve(count);
        while (records.size() < count) {
            Fields record(table.bytes(format.recordSize));
            records.push_back(parse(record));
        }
        return records;
    }

    /// Gives each owner its records, and none if its indices are faulty. No record is given out twice,
    /// which keeps all later work in proportion to the file.
    template <class Record, class Owner>
    void share(const std::vector<Record>& records, Starts& starts, std::vector<Owner>& owners,
               std::span<const Record> Owner::* member, const TableFormat& ownerFormat) {
        unwrap(starts, records.size());
        starts.push_back(records.size());
        std::size_t given = 0;
        for (std::size_t i = 0; i < owners.size(); ++i) {
            if (given <= starts[i] && starts[i] <= starts[i + 1] && starts[i + 1] <= records.size()) {
                owners[i].*member = std::span(records).subspan(starts[i], starts[i + 1] - starts[i]);
                given = starts[i + 1];
            } else {
                faults_.add(kTableIndex, ownerFormat.id);
            }
        }
    }

    const ByteSource& source_;
    const Layout& layout_;
    Faults& faults_;
};

}  // namespace

Tables readTables(const ByteSource& source, const Layout& layout, Faults& faults) {
    TableReader reader(source, layout, faults);
    Tables tables{reader.readLevel(kPresetFormat), reader.readLevel(kInstrumentFormat), reader.readSamples()};
    if (layout.tables.contains("DMOD")) {
        tables.defaults = reader.readModulators({"DMOD", 10, kMaxRecords});
        // The terminal record, which some editors leave out.
        if (!tables.defaults->empty() && tables.defaults->back().source == 0 &&
            tables.defaults->back().amount == 0) {
            tables.defaults->pop_back();
        }
    }
    return tables;
}

}  // namespace tutti::banks::sf2
