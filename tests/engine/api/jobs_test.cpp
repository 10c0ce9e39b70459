// Whole renders through the C interface, and their labels.
#include <fmt/format.h>

#include "tests/engine/api/library.h"

namespace tutti::test {
namespace {

/// A job with its song and bank, which gathers what it is told.
struct JobRig {
    explicit JobRig(const SongBuilder& written, const BankSpec& spec = smallBank())
        : song(songOf(written.bytes())), bank(bankOf(spec)) {
        job.warn = [](void* user, const char* line) { static_cast<JobRig*>(user)->told += line; };
    }

    std::vector<float> read(std::size_t atOnce) {
        const std::unique_ptr<tutti_stream, void (*)(tutti_stream*)> stream(
            tutti_job_open(&job, sizeof job, &error), tutti_stream_close);
        std::vector<float> samples;
        for (auto count = static_cast<std::int64_t>(atOnce);
             stream != nullptr && std::cmp_equal(count, atOnce);) {
            std::vector<float> buffer(2 * atOnce);
            float* start = buffer.data();
            count = tutti_stream_read(stream.get(), &start, atOnce, &error);
            samples.insert(samples.end(), start, start + 2 * std::max<std::int64_t>(count, 0));
        }
        return samples;
    }

    /// As "key onset release end", one after another.
    std::string notes() {
        told.clear();
        const auto take = [](void* user, const tutti_note* note) {
            static_cast<JobRig*>(user)->told +=
                fmt::format("{} {} {} {}; ", note->key, note->onset, note->release, note->end);
            static_cast<JobRig*>(user)->last = *note;
        };
        REQUIRE(tutti_job_list_notes(&job, sizeof job, take, &error) == TUTTI_OK);
        return told;
    }

    const Song song;
    const Bank bank;
    Settings settings;
    const tutti_stacked_bank stacked{bank.get(), 0};
    tutti_job job{
        .song = song.get(), .banks = &stacked, .bank_count = 1, .settings = settings.get(), .user = this};
    tutti_error error{};
    std::string told;
    tutti_note last{};
};

TEST_SUITE_BEGIN("jobs");

TEST_CASE("A stream gives a file's samples, in reads of any size and on any threads") {
    for (const bool limited : {false, true}) {
        const auto expected =
            limited ? renderedFile<float>(busySong(), {"synth.gain=5", "synth.limiter.active=1"})
                    : renderedFile<float>(busySong());
        for (const auto& [atOnce, cores] : {std::pair{333, 1}, {5000, 2}, {1 << 20, 1}}) {
            JobRig order(busySong());
            order.settings.set("synth.cpu-cores", cores);
            if (limited) {
                order.settings.set("synth.gain", 5).set("synth.limiter.active", 1);
            }
            CHECK((order.read(atOnce) == expected));
        }
    }
}

TEST_CASE("A job that is cancelled writes nothing, and its stream gives no more") {
    const TempFolder folder;
    JobRig order(busySong());
    order.settings.set("synth.cpu-cores", 2);
    order.job.progress = [](void*, double share) { return share < 0.7; };
    order.job.labels = order.job.normalize = true;
    CHECK(tutti_job_write(&order.job, sizeof order.job, (folder / "out.flac").c_str(), nullptr, 0,
                          &order.error) == TUTTI_ERROR_CANCELLED);
    CHECK(is_empty(folder.path()));

    tutti_stream* stream = tutti_job_open(&order.job, sizeof order.job, nullptr);
    std::vector<float> buffer(kSamplesInSecond);
    float* start = buffer.data();
    CHECK(tutti_stream_read(stream, &start, 44100, nullptr) == TUTTI_ERROR_CANCELLED);
    CHECK(tutti_stream_read(stream, &start, 1, nullptr) == TUTTI_ERROR_UNAVAILABLE);
    tutti_stream_close(stream);
}

TEST_CASE("A job refuses what makes no sense, and takes a shorter structure") {
    const std::function<void(tutti_job&)> faults[] = {
        [](tutti_job& job) { job.song = nullptr; },
        [](tutti_job& job) { job.banks = nullptr; },
        [](tutti_job& job) { job.start = NAN; },
        [](tutti_job& job) { job.fade = -1; },
        [](tutti_job& job) { job.loops = -1; },
        [](tutti_job& job) { job.loudness = 3; },
        [](tutti_job& job) { job.loudness = -20, job.normalize = true; }};
    for (const auto& fault : faults) {
        JobRig order(busySong());
        fault(order.job);
        CHECK(order.read(64).empty());
        CHECK(order.error.status == TUTTI_ERROR_ARGUMENT);
    }
    JobRig order(busySong());
    CHECK(tutti_job_write(&order.job, sizeof order.job, "/no/such/folder.wav", nullptr, 0, &order.error) ==
          TUTTI_ERROR_WRITE);
    order.job.max_length = 0.5;
    CHECK(order.read(64).empty());
    CHECK(order.error.status == TUTTI_ERROR_TOO_LONG);
    tutti_stream* stream = tutti_job_open(&order.job, offsetof(tutti_job, start), nullptr);
    REQUIRE(stream != nullptr);
    CHECK(tutti_stream_get_info(stream)->frames == 44100);
    tutti_stream_close(stream);
}

TEST_CASE("A job warns once of a song that its banks have no sound for") {
    JobRig order(SongBuilder().note(60, 0.1));
    order.read(100);
    CHECK(order.told.empty());
    order.job.bank_count = 0;
    order.read(100);
    CHECK(order.told == "song in memory: the banks have no sound for any of its notes");
}

TEST_CASE("Labels follow keys, pedals and modes as the sound does") {
    SongBuilder song;
    const auto at = [&](int frame) -> SongBuilder& { return song.atTick(frame); };
    std::string expected;
    SUBCASE("the sustain pedal") {
        at(1001).noteOn(60).atTick(1500).controller(64, 127).atTick(2002).noteOff(60).atTick(3000).noteOn(60);
        at(4000).noteOff(60).atTick(4500).noteOn(62).atTick(5003).controller(64, 0).atTick(6000).noteOff(62);
        expected = "60 1001 2002 5003; 60 3000 4000 5003; 62 4500 6000 6000; ";
    }
    SUBCASE("the sostenuto pedal") {
        at(0).noteOn(60).atTick(100).controller(66, 127).noteOn(64).atTick(1000).noteOff(60).noteOff(64);
        at(2000).controller(66, 0);
        expected = "60 0 1000 2000; 64 100 1000 1000; ";
    }
    SUBCASE("a key that is struck again") {
        at(0).noteOn(60).atTick(1000).noteOn(60).atTick(1100).noteOff(60).atTick(3000).noteOff(60);
        expected = "60 0 1000 1000; 60 1000 3000 3000; ";
    }
    SUBCASE("a mono line") {
        at(0)
            .controller(126, 1)
            .noteOn(60)
            .atTick(1000)
            .noteOn(67)
            .atTick(2000)
            .noteOff(67)
            .atTick(3000)
            .noteOff(60);
        expected = "60 0 1000 1000; 67 1000 2000 2000; 60 2000 3000 3000; ";
    }
    SUBCASE("all notes off, all sound off and a reset") {
        at(0).noteOn(60).atTick(1000).controller(123, 0).noteOn(61).atTick(2000).controller(120, 0).noteOn(
            62);
        at(3000).gs({0x40, 0x00, 0x7F, 0x00});
        expected = "60 0 1000 1000; 61 1000 2000 2000; 62 2000 3000 3000; ";
    }
    SUBCASE("the shortest note, and one that the song's end lets go of") {
        at(10).noteOn(60).noteOff(60).noteOn(61);
        expected = "60 10 10 451; 61 10 8820 8820; ";
    }
    SUBCASE("a key outside its part's range") {
        at(0).gs({0x40, 0x11, 0x1D, 50}).noteOn(49).noteOn(50).atTick(1000).noteOff(49).noteOff(50);
        expected = "50 0 1000 1000; ";
    }
    CHECK(JobRig(song.endAt(0.2)).notes() == expected);
}

TEST_CASE("Labels follow the excerpt, the loops and the rate") {
    JobRig order(SongBuilder().note(60, 0.5).at(0.6).note(62, 0.2).endAt(1));
    order.settings.set("synth.sample-rate", 10000);
    order.job.loops = 2;
    order.job.start = 0.25;
    CHECK(order.notes() == "60 0 2500 2500; 62 3500 5500 5500; 60 7500 12500 12500; 62 13500 15500 15500; ");
    order.job.has_duration = true;
    order.job.duration = 1.35;
    CHECK(order.notes() == "60 0 2500 2500; 62 3500 5500 5500; 60 7500 12500 12500; ");
    order.job.duration = 0.4;
    CHECK(order.notes() == "60 0 2500 2500; 62 3500 4000 4000; ");
}

TEST_CASE("A label has its note's port, program and drum mode") {
    SongBuilder song;
    song.port(0).note(60, 0.1).newTrack();
    JobRig order(song.port(1).channel(2).gs({0x40, 0x13, 0x15, 1}).program(8).note(36, 0.1, 77));
    order.notes();
    CHECK(order.last.channel == 18);
    CHECK(order.last.program == 8);
    CHECK(order.last.velocity == 77);
    CHECK(order.last.drum);
}

TEST_CASE("A flood of notes has a label for each") {
    constexpr int kNotes = 30000;
    SongBuilder song;
    for (int note = 0; note < kNotes; ++note) {
        song.channel(note / 128 % 8).atTick(note / 1024 * 700).note(note % 128, 600 / 44100.0);
    }
    JobRig order(song);
    const std::string labels = order.notes();
    CHECK(std::ranges::count(labels, ';') == kNotes);
    CHECK(order.last.end - order.last.onset == 600);
}

TEST_SUITE_END();

}  // namespace
}  // namespace tutti::test
