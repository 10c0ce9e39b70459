// The text of SFZ files, and the files that they name.
#include <sys/stat.h>

#include "banks/bank.h"
#include "tests/support/bank_builder.h"
#include "tests/support/property.h"
#include "tests/support/sound_file.h"

namespace tutti::test {
namespace {

namespace target = banks::target;

class SfzTexts : public TempFolder {
public:
    SfzTexts() { addSample("a.wav"); }

    void addSample(const std::string& name) const { writeSoundFile(*this / name, {{.left = sineFrames()}}); }
    std::shared_ptr<const banks::Bank> open(const std::string& text) const {
        return banks::Bank::open(write("main.sfz", text));
    }

    /// "sample keys tune" of each region, and then the warnings without the file's name.
    std::string summary(const std::string& text) const {
        const auto bank = open(text);
        std::string lines;
        for (const banks::Region& region : bank->presets()[0].regions) {
            lines += region.sample->name + " " + std::to_string(region.keys.low) + "-" +
                     std::to_string(region.keys.high) + " " +
                     std::to_string(std::lround(region.detail->values[target::kTune])) + ";";
        }
        for (const std::string& warning : bank->warnings()) {
            lines += warning.substr(bank->source().size() + 1);
        }
        return lines;
    }
};

TEST_CASE_FIXTURE(SfzTexts, "SFZ headers inherit, and each ends those below it") {
    CHECK(summary("<global> sample=a.wav tune=1 <master> lokey=10 <group> hikey=20 <region> <region> tune=2 "
                  "<group> <region> <master> <region> <global> <region> sample=a.wav") ==
          "a.wav 10-20 1;a.wav 10-20 2;a.wav 10-127 1;a.wav 0-127 1;a.wav 0-127 0;");
    CHECK(summary("<group> sample=a.wav <region> lokey=C-1 hikey=db4 <region> key=F#3 <control> "
                  "octave_offset=-1 note_offset=2 <region> key=b4") ==
          "a.wav 0-61 0;a.wav 54-54 0;a.wav 61-61 0;");
}

TEST_CASE_FIXTURE(SfzTexts, "SFZ defines are filled in where they are used, the longest name first") {
    write("parts/one.txt", "sample=$NAME.wav #define $K 9\n#include \"two.txt\"");
    write("parts/two.txt", "tune=$KEY$K");
    CHECK(summary("#define $NAME a\n#define $KEY 60\n#define $PART one\n<region> #define $K 5 lokey=$K "
                  "hikey=$KEY #include \"Parts\\$PART.txt\"") == "a.wav 5-60 609;");
}

TEST_CASE_FIXTURE(SfzTexts, "SFZ names are found as Windows finds them") {
    addSample("My Samples/Fl\u00FCgel C#4.wav");
    const std::string found = " 0-127 0;";
    CHECK(summary("<control> default_path=my samples\\\n<region> sample=FL\xDCGEL c#4.WAV // a comment") ==
          "my samples\\FL\u00DCGEL c#4.WAV" + found);
    CHECK(summary("<region> sample=\\My Samples\\..\\A.wav") == "\\My Samples\\..\\A.wav" + found);
    CHECK(summary("<region> sample=" + (*this / "A.WAV").string()).ends_with(found));
    const TempFolder project;
    create_symlink(*this / "main.sfz", project / "link.sfz");
    CHECK(banks::Bank::open(project / "link.sfz")->warnings().empty());
}

TEST_CASE_FIXTURE(SfzTexts,
                  "what an SFZ lacks or Tutti lacks gives one warning of each kind, and the rest plays") {
    write("text.wav", "not a sound");
    CHECK(summary(
              "<region> sample=a.wav <region> sample=b.wav <region> sample=c.wav <region> sample=text.wav") ==
          "a.wav 0-127 0; silenced the regions of samples that are not WAV, FLAC, Ogg or AIFF, or cannot be "
          "read: \"text.wav\""
          " silenced the regions of samples that do not exist: \"b.wav\", \"c.wav\"");
    CHECK(summary("<effect> type=x <region> sample=a.wav lfo01_freq=1 lfo2_freq=2 b=1 c=1 tune=5") ==
          "a.wav 0-127 5; ignored opcodes and headers that Tutti does not have: \"<effect>\", \"b\", \"c\", "
          "\"lfoN_freq\"");
    CHECK(summary("<group> tune=5 <region> sample=a.wav tune=high")
              .starts_with("a.wav 0-127 5; ignored, or took"));
    CHECK(summary("<region> sample=a.wav\nstray\n#include \"gone\"") ==
          "a.wav 0-127 0; ignored text that is no opcode, at: \"main.sfz:2\" left out included files that do "
          "not exist: \"gone\"");
    CHECK(summary("// nothing") == " it has no region that can play: \"main\"");
}

TEST_CASE_FIXTURE(SfzTexts, "no message tells what a file holds that an SFZ names") {
    write("private", "password=secret\n<secret>\nsecret\n#include \"secret\"");
    const std::string said = summary("#include \"private\"\n<region> sample=private");
    CHECK(said.find("left out included files that are not SFZ: \"private\"") != std::string::npos);
    CHECK(said.find("secret") == std::string::npos);
    CHECK(said.find("password") == std::string::npos);
}

TEST_CASE_FIXTURE(SfzTexts, "cycles, pipes and runaway defines in an SFZ are refused") {
    const auto refusal = [&](const std::string& text) -> std::string {
        try {
            open(text);
        } catch (const ReadError& error) {
            return error.what() + path().string().size() + 1;
        }
        return "";
    };
    write("loop.txt", "#include \"./MAIN.sfz\"");
    CHECK(refusal("#include \"loop.txt\"") ==
          "main.sfz: \"./MAIN.sfz\" includes itself, directly or through others");
    REQUIRE(mkfifo((*this / "pipe").c_str(), 0600) == 0);
    CHECK(refusal("#include \"pipe\"") == "main.sfz: \"pipe\" is a device or a pipe, not a file");
    CHECK(refusal("<region> sample=pipe") == "main.sfz: \"pipe\" is a device or a pipe, not a file");
    std::string doubling = "#define $A x\n";
    for (int line = 0; line < 64; ++line) {
        doubling += "#define $A $A$A\n";
        write(std::to_string(line), "#include \"" + std::to_string(line + 1) + "\"");
    }
    CHECK(refusal(doubling) == "main.sfz: a #define grows past the limit of 4096 bytes");
    CHECK(refusal("#include \"0\"") == "main.sfz: its includes are nested more than 32 deep");
    CHECK(refusal("") == "main.sfz: the file is empty");
}

TEST_CASE_FIXTURE(
    SfzTexts,
    "property: an SFZ means the same however it is spaced, commented, defined and split into files") {
    addSample("b c.wav");
    checkSeeded(200, [&] {
        const auto pick = [](const std::vector<std::string>& words) { return *rc::gen::elementOf(words); };
        std::string plain = "<global> sample=a.wav\n";
        std::string dressed = pick({"", "\xEF\xBB\xBF"}) + plain;
        for (int token = *rc::gen::inRange(0, 30); token > 0; --token) {
            std::string name = pick({"<master>", "<group>", "<region>", "<region>",
                                     "sample=", "lokey=", "hi_key=", "tune=", "transpose="});
            std::string value = name.starts_with('<') ? ""
                                : name == "sample="   ? pick({"a.wav", "b c.wav"})
                                                      : std::to_string(*rc::gen::inRange(0, 128));
            plain.append(name).append(value).append("\n");
            const std::string number = std::to_string(token);
            if (!value.empty() && *rc::gen::arbitrary<bool>()) {
                dressed.append("#define $V")
                    .append(number)
                    .append(" ")
                    .append(value)
                    .append(pick({"\n", " // why\n"}));
                value = "$V" + number;
            }
            if (name += value; *rc::gen::inRange(0, 4) == 0) {
                write(number, name);
                name = "#include \"" + number + "\"";
            }
            dressed += name + pick({" ", "\t  ", "\r\n", "\r", "//<region> tune=9\n",
                                    " /* <group>\n tune=9 */ ", "/**/\n"});
        }
        RC_ASSERT(summary(dressed) == summary(plain));
    });
}

TEST_CASE_FIXTURE(SfzTexts, "property: any run of SFZ's pieces opens, with values that are finite") {
    const std::vector<std::string> pieces{
        "<region>", "<curve>", "<control>",     "<",         ">",   "=",         " ",
        " ",        "\n",      "#define ",      "#include ", "\"",  "$",         "$A",
        "/*",       "*/",      "sample=a.wav ", "cutoff",    "key", "_oncc",     "v",
        "1",        "-",       "1e99",          "nan",       "c#",  "amplitude", "end"};
    checkSeeded(200, [&] {
        std::string text = "<group> sample=a.wav\n";
        for (const std::string& piece :
             *rc::gen::container<std::vector<std::string>>(rc::gen::elementOf(pieces))) {
            text += piece;
        }
        const auto bank = open(text);
        for (const banks::Region& region : bank->presets()[0].regions) {
            RC_ASSERT(region.keys.high <= 127);
            RC_ASSERT(
                std::ranges::all_of(region.detail->values, [](float value) { return std::isfinite(value); }));
        }
    });
}

}  // namespace
}  // namespace tutti::test
