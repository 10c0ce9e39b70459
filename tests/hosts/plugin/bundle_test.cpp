#include <fmt/format.h>

#include "tests/hosts/plugin/banks.h"
#include "tests/hosts/plugin/lv2_host.h"
#include "tests/support/process.h"

namespace tutti::test {
namespace {

constexpr const char* kBundle = TUTTI_LV2_BUNDLE;

/// In the order of their indices, each with its range if it has one.
std::string portsOf(const char* uri) {
    const LilvPlugin* plugin = World::shared().plugin(uri);
    const std::uint32_t count = lilv_plugin_get_num_ports(plugin);
    std::vector<float> lowest(count);
    std::vector<float> highest(count);
    lilv_plugin_get_port_ranges_float(plugin, lowest.data(), highest.data(), nullptr);
    std::string text;
    for (std::uint32_t index = 0; index < count; ++index) {
        text +=
            lilv_node_as_string(lilv_port_get_symbol(plugin, lilv_plugin_get_port_by_index(plugin, index)));
        text += std::isnan(lowest[index]) ? " " : fmt::format("[{:g},{:g}] ", lowest[index], highest[index]);
    }
    return text;
}

TEST_SUITE_BEGIN("bundle");

TEST_CASE("The ports are those that saved projects know") {
    std::string ports =
        "events notify freewheel[0,1] bank_status[0,2] program[0,128] gain[0.01,10] polyphony[1,1024] "
        "interpolation[0,3] reverb[0,1] reverb_room_size[0,1] reverb_damp[0,1] reverb_width[0.1,100] "
        "reverb_level[0,1] chorus[0,1] chorus_voices[0,99] chorus_level[0,10] chorus_speed[0.1,5] "
        "chorus_depth[0.256,256] ";
    CHECK(portsOf(kStereoUri) == ports + "out_left out_right ");
    for (int output = 1; output <= 16; ++output) {
        ports += fmt::format("out{0}_left out{0}_right ", output);
    }
    CHECK(portsOf(kMultiUri) == ports);
}

TEST_CASE("The Turtle is valid") {
    const Finished check = runProcess(
        {"lv2_validate", fmt::format("{}/manifest.ttl", kBundle), fmt::format("{}/tutti.ttl", kBundle)});
    INFO(check.output << check.errors);
    CHECK(check.exitCode == 0);
    CHECK(mentions(check.output, "Found 0 errors"));
}

TEST_CASE("Only lv2_descriptor is exported") {
    const Finished symbols =
        runProcess({"nm", "--dynamic", "--defined-only", "-j", fmt::format("{}/tutti.so", kBundle)});
    CHECK(symbols.output == "lv2_descriptor\n");
}

TEST_CASE_FIXTURE(TwoBanks, "Preset names reach the host as XML, under the controllers that select them") {
    Lv2Host instance({.bank = folder.write("plain.sf2", BankSpec{}.bytes())});
    instance.play({}, 64);
    const int updates = instance.midnamUpdates;
    instance.loadBank(low);
    CHECK(instance.midnamUpdates == updates + 1);

    const auto document = folder.write("names.midnam", instance.midnam());
    const auto query = [&](const std::string& path) {
        const std::string found = runProcess({"xmllint", "--xpath", "string(" + path + ")", document}).output;
        return found.substr(0, found.find('\n'));
    };
    CHECK(query("//Model") == instance.model());
    CHECK(instance.model() != Lv2Host({.bank = low}).model());
    CHECK(query("//Patch[@ProgramChange=40]/@Name") == "<R&B> \"Lead\"");
    const struct {
        std::uint8_t channel;
        const char* name;
        int semitones;
    } presets[] = {{0, "Variation", 4}, {1, "Kit", 6}, {9, "Kit", 6}};
    for (const auto& preset : presets) {
        const std::string patch = fmt::format(
            "//ChannelNameSet[@Name=//ChannelNameSetAssign[@Channel={}]/@NameSet]//Patch[@Name='{}']",
            preset.channel + 1, preset.name);
        const auto byte = [](int value) { return static_cast<std::uint8_t>(value); };
        const int msb = std::stoi(query(patch + "/../..//ControlChange[@Control=0]/@Value"));
        const int program = std::stoi(query(patch + "/@ProgramChange"));
        instance.play({{0, {byte(0xB0 | preset.channel), 0, byte(msb)}},
                       {0, {byte(0xC0 | preset.channel), byte(program)}}},
                      64);
        CHECK(semitonesOf(probe(instance, preset.channel)) == semitones(preset.semitones));
    }
}

TEST_SUITE_END();

}  // namespace
}  // namespace tutti::test
