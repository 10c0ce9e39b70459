#include <array>

#include "engine/settings/parameters.h"

namespace tutti::engine {
namespace {

using enum ParamType;

// Each in the order of the enum it stands for.
constexpr std::string_view kInterpolations[] = {"none", "linear", "four-point", "sinc"};
constexpr std::string_view kBankSelects[] = {"gm", "gs", "xg", "mma"};
constexpr std::string_view kSchemes[] = {"scalar", "vector", "parallel"};
constexpr std::string_view kInstructionSets[] = {"auto", "ssse3", "sse4", "avx2", "avx512", "neon"};

constexpr std::string_view kAudioDrivers[] = {"auto",     "jack", "pulseaudio", "pulse",
                                              "pipewire", "alsa", "null"};
constexpr std::string_view kMidiDrivers[] = {"auto", "jack", "alsa", "alsa_seq", "alsa_raw", "none"};

// clang-format off
constexpr std::array<Parameter, kParamCount> kTable{{
    {.id = Param::Gain, .name = "synth.gain", .shortName = "Gain", .type = Float,
     .maximum = 10, .initial = 0.2, .scale = Scale::Logarithmic, .live = true,
     .description = "Master gain, as a factor."},
    {.id = Param::Polyphony, .name = "synth.polyphony", .shortName = "Polyphony", .type = Int,
     .minimum = 1, .maximum = 65535, .initial = 256, .unit = "voices", .scale = Scale::Logarithmic, .live = true,
     .description = "Voices that may sound at once; past it the least audible one fades out. While running it "
                    "can be raised to 1024, or to the value it started with if that is more."},
    {.id = Param::Interpolation, .name = "synth.interpolation", .shortName = "Interpolation", .type = Choice,
     .maximum = 3, .initial = 2, .choices = kInterpolations, .live = true,
     .description = "How new notes read between sample frames. Sinc is band-limited, for mastering."},
    {.id = Param::MinNoteLength, .name = "synth.min-note-length", .shortName = "Shortest note", .type = Int,
     .maximum = 65535, .initial = 10, .unit = "ms", .scale = Scale::Logarithmic, .live = true,
     .description = "A note is held at least this long, so that drum pads and zero-length notes sound."},
    {.id = Param::BankSelect, .name = "synth.midi-bank-select", .shortName = "Bank select", .type = Choice,
     .maximum = 3, .initial = 1, .choices = kBankSelects, .live = true,
     .description = "How controllers 0 and 32 choose a bank, until a GM, GS or XG reset says otherwise."},

    {.id = Param::ReverbActive, .name = "synth.reverb.active", .shortName = "Reverb", .type = Bool,
     .initial = 1, .live = true,
     .description = "Whether the reverb runs."},
    {.id = Param::ReverbRoomSize, .name = "synth.reverb.room-size", .shortName = "Room size", .type = Float,
     .initial = 0.2, .live = true,
     .description = "How long the reverb rings."},
    {.id = Param::ReverbDamp, .name = "synth.reverb.damp", .shortName = "Damping", .type = Float,
     .live = true,
     .description = "How much sooner the reverb's treble dies away."},
    {.id = Param::ReverbWidth, .name = "synth.reverb.width", .shortName = "Width", .type = Float,
     .maximum = 100, .initial = 0.5, .scale = Scale::Logarithmic, .live = true,
     .description = "Stereo width of the reverb: 0 is mono, 1 is two unrelated sides."},
    {.id = Param::ReverbLevel, .name = "synth.reverb.level", .shortName = "Reverb level", .type = Float,
     .initial = 0.9, .live = true,
     .description = "Output level of the reverb."},

    {.id = Param::ChorusActive, .name = "synth.chorus.active", .shortName = "Chorus", .type = Bool,
     .initial = 1, .live = true,
     .description = "Whether the chorus runs."},
    {.id = Param::ChorusVoices, .name = "synth.chorus.nr", .shortName = "Chorus voices", .type = Int,
     .maximum = 99, .initial = 3, .unit = "voices", .live = true,
     .description = "Delayed copies that the chorus adds."},
    {.id = Param::ChorusLevel, .name = "synth.chorus.level", .shortName = "Chorus level", .type = Float,
     .maximum = 10, .initial = 2, .live = true,
     .description = "Output level of the chorus."},
    {.id = Param::ChorusSpeed, .name = "synth.chorus.speed", .shortName = "Chorus speed", .type = Float,
     .minimum = 0.1, .maximum = 5, .initial = 0.3, .unit = "Hz", .scale = Scale::Logarithmic, .live = true,
     .description = "How fast the chorus's delays swing."},
    {.id = Param::ChorusDepth, .name = "synth.chorus.depth", .shortName = "Chorus depth", .type = Float,
     .maximum = 256, .initial = 8, .unit = "ms", .scale = Scale::Logarithmic, .live = true,
     .description = "How far the chorus's delays swing."},

    {.id = Param::ResetBetweenSongs, .name = "player.reset-synth", .shortName = "Reset between songs",
     .type = Bool, .initial = 1, .live = true,
     .description = "Whether programs and controllers are reset before the next song or repeat."},

    {.id = Param::SampleRate, .name = "synth.sample-rate", .shortName = "Sample rate", .type = Float,
     .minimum = 8000, .maximum = 384000, .initial = 44100, .unit = "Hz", .scale = Scale::Logarithmic,
     .description = "Output frames a second."},
    {.id = Param::MidiChannels, .name = "synth.midi-channels", .shortName = "MIDI channels", .type = Int,
     .minimum = 16, .maximum = 256, .initial = 16, .unit = "channels",
     .description = "Channels that commands may name. A song always gets as many as it has."},
    {.id = Param::AudioChannels, .name = "synth.audio-channels", .shortName = "Outputs", .type = Int,
     .minimum = 1, .maximum = 128, .initial = 1, .unit = "pairs",
     .description = "Stereo outputs of the library, each with its own effects. MIDI channel c plays on output c "
                    "modulo their number."},
    {.id = Param::DefaultBank, .name = "synth.default-soundfont", .shortName = "Default bank", .type = Text,
     .description = "The bank to play when none is named. Empty means the system's General MIDI bank."},
    {.id = Param::CpuCores, .name = "synth.cpu-cores", .shortName = "Cores", .type = Int,
     .maximum = 256, .unit = "threads",
     .description = "Threads that render. 0 means all cores for files and one for live sound. It never changes "
                    "a sample."},
    {.id = Param::Scheme, .name = "synth.scheme", .shortName = "Scheme", .type = Choice,
     .maximum = 2, .initial = 2, .choices = kSchemes,
     .description = "Scalar is the plain definition, vector runs in vector registers, and parallel is vector on "
                    "synth.cpu-cores threads."},
    {.id = Param::InstructionSet, .name = "synth.instruction-set", .shortName = "Instruction set", .type = Choice,
     .maximum = 5, .choices = kInstructionSets,
     .description = "The vector instructions to use. Auto is the best that the processor has."},
    {.id = Param::ThreadSafe, .name = "synth.threadsafe-api", .shortName = "Thread-safe", .type = Bool,
     .initial = 1,
     .description = "Off is single-caller mode: the library takes no lock, and calls may not overlap."},
    {.id = Param::Verbose, .name = "synth.verbose", .shortName = "Verbose", .type = Bool,
     .description = "Logs each event and the start and end of each voice, with times, to standard error."},

    {.id = Param::AudioDriver, .name = "audio.driver", .shortName = "Sound system", .type = Choice,
     .maximum = 6, .choices = kAudioDrivers,
     .description = "The sound system. Auto tries JACK, PulseAudio and ALSA in turn. PipeWire is reached as "
                    "PulseAudio is. Null keeps time without a device."},
    {.id = Param::PeriodSize, .name = "audio.period-size", .shortName = "Period", .type = Int,
     .minimum = 16, .maximum = 8192, .initial = 256, .unit = "frames", .scale = Scale::Logarithmic,
     .description = "Frames rendered at a time. On JACK the server decides."},
    {.id = Param::Periods, .name = "audio.periods", .shortName = "Periods", .type = Int,
     .maximum = 64, .unit = "periods",
     .description = "Periods that the device buffers, at least 2. 0 means 1024 frames' worth, from 3 to 16."},
    {.id = Param::AudioPriority, .name = "audio.realtime-prio", .shortName = "Audio priority", .type = Int,
     .maximum = 99, .initial = 60,
     .description = "Real-time priority of the audio thread; 0 asks for none. On JACK the server decides."},
    {.id = Param::AlsaDevice, .name = "audio.alsa.device", .shortName = "ALSA device", .type = Text,
     .initialText = "default",
     .description = "Any ALSA name, such as plughw:1 or one from .asoundrc, or part of a name from `tutti devices`. "
                    "Unless it is set, the first free card stands in for a default that fails."},
    {.id = Param::PulseDevice, .name = "audio.pulseaudio.device", .shortName = "PulseAudio device", .type = Text,
     .initialText = "default",
     .description = "The PulseAudio output: default, or part of a name from `tutti devices`."},
    {.id = Param::JackName, .name = "audio.jack.id", .shortName = "JACK name", .type = Text,
     .initialText = "tutti",
     .description = "The name of the JACK client that plays the sound."},
    {.id = Param::JackAutoconnect, .name = "audio.jack.autoconnect", .shortName = "Connect outputs", .type = Bool,
     .initial = 1,
     .description = "Whether JACK outputs are connected to the sound card."},
    {.id = Param::MidiDriver, .name = "midi.driver", .shortName = "MIDI system", .type = Choice,
     .maximum = 5, .choices = kMidiDrivers,
     .description = "Where live MIDI comes from. All three ALSA names mean its sequencer."},
    {.id = Param::MidiPriority, .name = "midi.realtime-prio", .shortName = "MIDI priority", .type = Int,
     .maximum = 99, .initial = 50,
     .description = "Real-time priority of the MIDI thread; 0 asks for none. It stays below the audio thread's."},
    {.id = Param::MidiAutoconnect, .name = "midi.autoconnect", .shortName = "Connect keyboards", .type = Bool,
     .initial = 1,
     .description = "Whether every hardware MIDI source is connected, also one plugged in later."},
    {.id = Param::MidiSource, .name = "midi.source", .shortName = "MIDI source", .type = Text,
     .description = "If not empty, just the MIDI sources with this in their name are connected, programs too."},
    {.id = Param::MidiPortName, .name = "midi.portname", .shortName = "MIDI name", .type = Text,
     .description = "The name under which other programs find the MIDI input, unless it is part of the JACK "
                    "client that plays the sound. Empty means tutti."},
    {.id = Param::LockMemory, .name = "synth.lock-memory", .shortName = "Lock memory", .type = Bool,
     .initial = 1,
     .description = "Whether the program, playing live, keeps its memory from being swapped out."},

    {.id = Param::FileType, .name = "audio.file.type", .shortName = "File type", .type = Text,
     .initialText = "auto",
     .description = "Type of a rendered file, such as wav, flac or raw. Auto follows the extension."},
    {.id = Param::FileFormat, .name = "audio.file.format", .shortName = "Sample format", .type = Text,
     .initialText = "s16",
     .description = "Samples of a rendered file: s16, s24, s32, float, double, s8 or u8."},
    {.id = Param::FileEndian, .name = "audio.file.endian", .shortName = "Byte order", .type = Text,
     .initialText = "auto",
     .description = "Byte order of a rendered file: auto, little, big or cpu."},
    {.id = Param::FileName, .name = "audio.file.name", .shortName = "Recording", .type = Text,
     .description = "If not empty, the null output records its sound to this file as it plays."},

    {.id = Param::ShellPort, .name = "shell.port", .shortName = "Shell port", .type = Int,
     .maximum = 65535, .initial = 9800,
     .description = "The TCP port on which -s serves the shell. 0 is any that is free."},
    {.id = Param::ShellAddress, .name = "shell.address", .shortName = "Shell address", .type = Text,
     .description = "The IP address on which -s listens. Empty is loopback; 0.0.0.0 lets in the whole network."},
    {.id = Param::ShellPrompt, .name = "shell.prompt", .shortName = "Prompt", .type = Text,
     .initialText = "> ",
     .description = "What the shell prints when it waits for a command."},
}};
// clang-format on

constexpr bool isInOrder() {
    for (std::size_t i = 0; i < kTable.size(); ++i) {
        if (kTable[i].id != static_cast<Param>(i)) {
            return false;
        }
    }
    return true;
}
static_assert(isInOrder());

}  // namespace

std::span<const Parameter> parameters() noexcept {
    return kTable;
}

}  // namespace tutti::engine
