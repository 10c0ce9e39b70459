// Every setting, one row each. The enum Param, the table and the code that applies them are all made from
// this list, by including it with their own meaning of the two macros:
//
//     SETTING(Id, the fields of a Parameter)
//     LIVE_SETTING(Id, how it is applied, the fields of a Parameter)
//
// The first kind is read with Settings::number() by whoever needs it.
// A live one is applied at the start and at each change, with `front` locked, for `frame`. Its `value`
// converts to any number, bool or enum.

// clang-format off
LIVE_SETTING(Gain, front->setGain(frame, value),
    .name = "synth.gain", .shortName = "Gain", .type = Float,
    .maximum = 10, .initial = 0.2, .scale = Scale::Logarithmic, .port = "gain",
    .description = "Master gain, as a factor.")
LIVE_SETTING(Polyphony, front->setPolyphony(frame, value),
    .name = "synth.polyphony", .shortName = "Polyphony", .type = Int,
    .minimum = 1, .maximum = 65535, .initial = 256, .unit = "voices", .scale = Scale::Logarithmic, .port = "polyphony",
    .description = "Voices that may sound at once; past it the least audible one fades out. While running it "
                   "can be raised to 1024, or to the value it started with if that is more.")
LIVE_SETTING(Interpolation, front->setInterpolation(value),
    .name = "synth.interpolation", .shortName = "Interpolation", .type = Choice,
    .maximum = 3, .initial = 2, .choices = kInterpolations, .port = "interpolation",
    .description = "How new notes read between sample frames. Sinc is band-limited, for mastering.")
LIVE_SETTING(MinNoteLength, front->setMinNoteMs(value),
    .name = "synth.min-note-length", .shortName = "Shortest note", .type = Int,
    .maximum = 65535, .initial = 10, .unit = "ms", .scale = Scale::Logarithmic,
    .description = "A note is held at least this long, so that drum pads and zero-length notes sound.")
LIVE_SETTING(BankSelect, front->setBankSelect(value),
    .name = "synth.midi-bank-select", .shortName = "Bank select", .type = Choice,
    .maximum = 3, .initial = 1, .choices = kBankSelects,
    .description = "How controllers 0 and 32 choose a bank, until a GM, GS or XG reset says otherwise.")

LIVE_SETTING(ReverbActive, front->setEffect(frame, &ReverbSettings::active, value),
    .name = "synth.reverb.active", .shortName = "Reverb", .type = Bool,
    .initial = 1, .port = "reverb",
    .description = "Whether the reverb runs.")
LIVE_SETTING(ReverbRoomSize, front->setEffect(frame, &ReverbSettings::roomSize, value),
    .name = "synth.reverb.room-size", .shortName = "Room size", .type = Float,
    .initial = 0.2, .port = "reverb_room_size",
    .description = "How long the reverb rings.")
LIVE_SETTING(ReverbDamp, front->setEffect(frame, &ReverbSettings::damping, value),
    .name = "synth.reverb.damp", .shortName = "Damping", .type = Float,
    .port = "reverb_damp",
    .description = "How much sooner the reverb's treble dies away.")
LIVE_SETTING(ReverbWidth, front->setEffect(frame, &ReverbSettings::width, value),
    .name = "synth.reverb.width", .shortName = "Width", .type = Float,
    .maximum = 100, .initial = 0.5, .scale = Scale::Logarithmic, .port = "reverb_width",
    .description = "Stereo width of the reverb: 0 is mono, 1 is two unrelated sides.")
LIVE_SETTING(ReverbLevel, front->setEffect(frame, &ReverbSettings::level, value),
    .name = "synth.reverb.level", .shortName = "Reverb level", .type = Float,
    .initial = 0.9, .port = "reverb_level",
    .description = "Output level of the reverb.")

LIVE_SETTING(ChorusActive, front->setEffect(frame, &ChorusSettings::active, value),
    .name = "synth.chorus.active", .shortName = "Chorus", .type = Bool,
    .initial = 1, .port = "chorus",
    .description = "Whether the chorus runs.")
LIVE_SETTING(ChorusVoices, front->setEffect(frame, &ChorusSettings::voices, value),
    .name = "synth.chorus.nr", .shortName = "Chorus voices", .type = Int,
    .maximum = 99, .initial = 3, .unit = "voices", .port = "chorus_voices",
    .description = "Delayed copies that the chorus adds.")
LIVE_SETTING(ChorusLevel, front->setEffect(frame, &ChorusSettings::level, value),
    .name = "synth.chorus.level", .shortName = "Chorus level", .type = Float,
    .maximum = 10, .initial = 2, .port = "chorus_level",
    .description = "Output level of the chorus.")
LIVE_SETTING(ChorusSpeed, front->setEffect(frame, &ChorusSettings::speedHz, value),
    .name = "synth.chorus.speed", .shortName = "Chorus speed", .type = Float,
    .minimum = 0.1, .maximum = 5, .initial = 0.3, .unit = "Hz", .scale = Scale::Logarithmic, .port = "chorus_speed",
    .description = "How fast the chorus's delays swing.")
LIVE_SETTING(ChorusDepth, front->setEffect(frame, &ChorusSettings::depthMs, value),
    .name = "synth.chorus.depth", .shortName = "Chorus depth", .type = Float,
    .maximum = 256, .initial = 8, .unit = "ms", .scale = Scale::Logarithmic, .port = "chorus_depth",
    .description = "How far the chorus's delays swing.")

LIVE_SETTING(ResetBetweenSongs, front.player().setResetChannels(value),
    .name = "player.reset-synth", .shortName = "Reset between songs",
    .type = Bool, .initial = 1,
    .description = "Whether programs and controllers are reset before the next song or repeat.")

SETTING(SampleRate, .name = "synth.sample-rate", .shortName = "Sample rate", .type = Float,
    .minimum = 8000, .maximum = 384000, .initial = 44100, .unit = "Hz", .scale = Scale::Logarithmic,
    .description = "Output frames a second.")
SETTING(MidiChannels, .name = "synth.midi-channels", .shortName = "MIDI channels", .type = Int,
    .minimum = 16, .maximum = 256, .initial = 16, .unit = "channels",
    .description = "Channels that commands may name. A song always gets as many as it has.")
SETTING(AudioChannels, .name = "synth.audio-channels", .shortName = "Outputs", .type = Int,
    .minimum = 1, .maximum = 128, .initial = 1, .unit = "pairs",
    .description = "Stereo outputs of the library, each with its own effects. MIDI channel c plays on output c "
                   "modulo their number.")
SETTING(DefaultBank, .name = "synth.default-soundfont", .shortName = "Default bank", .type = Text,
    .description = "The bank to play when none is named. Empty means the system's General MIDI bank.")
SETTING(CpuCores, .name = "synth.cpu-cores", .shortName = "Cores", .type = Int,
    .maximum = 256, .unit = "threads",
    .description = "Threads that render. 0 means all cores for files and one for live sound. It never changes "
                   "a sample.")
SETTING(Scheme, .name = "synth.scheme", .shortName = "Scheme", .type = Choice,
    .maximum = 2, .initial = 2, .choices = kSchemes,
    .description = "Scalar is the plain definition, vector runs in vector registers, and parallel is vector on "
                   "synth.cpu-cores threads.")
SETTING(InstructionSet, .name = "synth.instruction-set", .shortName = "Instruction set", .type = Choice,
    .maximum = 5, .choices = kInstructionSets,
    .description = "The vector instructions to use. Auto is the best that the processor has.")
SETTING(ThreadSafe, .name = "synth.threadsafe-api", .shortName = "Thread-safe", .type = Bool,
    .initial = 1,
    .description = "Off is single-caller mode: the library takes no lock, and calls may not overlap.")
SETTING(Verbose, .name = "synth.verbose", .shortName = "Verbose", .type = Bool,
    .description = "Logs each event and the start and end of each voice, with times, to standard error.")

SETTING(AudioDriver, .name = "audio.driver", .shortName = "Sound system", .type = Choice,
    .maximum = 6, .choices = kAudioDrivers,
    .description = "The sound system. Auto tries JACK, PulseAudio and ALSA in turn. PipeWire is reached as "
                   "PulseAudio is. Null keeps time without a device.")
SETTING(PeriodSize, .name = "audio.period-size", .shortName = "Period", .type = Int,
    .minimum = 16, .maximum = 8192, .initial = 256, .unit = "frames", .scale = Scale::Logarithmic,
    .description = "Frames rendered at a time. On JACK the server decides.")
SETTING(Periods, .name = "audio.periods", .shortName = "Periods", .type = Int,
    .maximum = 64, .unit = "periods",
    .description = "Periods that the device buffers, at least 2. 0 means 1024 frames' worth, from 3 to 16.")
SETTING(AudioPriority, .name = "audio.realtime-prio", .shortName = "Audio priority", .type = Int,
    .maximum = 99, .initial = 60,
    .description = "Real-time priority of the audio thread; 0 asks for none. On JACK the server decides.")
SETTING(AlsaDevice, .name = "audio.alsa.device", .shortName = "ALSA device", .type = Text,
    .initialText = "default",
    .description = "Any ALSA name, such as plughw:1 or one from .asoundrc, or part of a name from `tutti devices`. "
                   "Unless it is set, the first free card stands in for a default that fails.")
SETTING(PulseDevice, .name = "audio.pulseaudio.device", .shortName = "PulseAudio device", .type = Text,
    .initialText = "default",
    .description = "The PulseAudio output: default, or part of a name from `tutti devices`.")
SETTING(JackName, .name = "audio.jack.id", .shortName = "JACK name", .type = Text,
    .initialText = "tutti",
    .description = "The name of the JACK client that plays the sound.")
SETTING(JackAutoconnect, .name = "audio.jack.autoconnect", .shortName = "Connect outputs", .type = Bool,
    .initial = 1,
    .description = "Whether JACK outputs are connected to the sound card.")
SETTING(MidiDriver, .name = "midi.driver", .shortName = "MIDI system", .type = Choice,
    .maximum = 5, .choices = kMidiDrivers,
    .description = "Where live MIDI comes from. All three ALSA names mean its sequencer.")
SETTING(MidiPriority, .name = "midi.realtime-prio", .shortName = "MIDI priority", .type = Int,
    .maximum = 99, .initial = 50,
    .description = "Real-time priority of the MIDI thread; 0 asks for none. It stays below the audio thread's.")
SETTING(MidiAutoconnect, .name = "midi.autoconnect", .shortName = "Connect keyboards", .type = Bool,
    .initial = 1,
    .description = "Whether every hardware MIDI source is connected, also one plugged in later.")
SETTING(MidiSource, .name = "midi.source", .shortName = "MIDI source", .type = Text,
    .description = "If not empty, just the MIDI sources with this in their name are connected, programs too.")
SETTING(MidiPortName, .name = "midi.portname", .shortName = "MIDI name", .type = Text,
    .description = "The name under which other programs find the MIDI input, unless it is part of the JACK "
                   "client that plays the sound. Empty means tutti.")
SETTING(LockMemory, .name = "synth.lock-memory", .shortName = "Lock memory", .type = Bool,
    .initial = 1,
    .description = "Whether the program, playing live, keeps its memory from being swapped out.")

SETTING(FileType, .name = "audio.file.type", .shortName = "File type", .type = Text,
    .initialText = "auto",
    .description = "Type of a rendered file, such as wav, flac or raw. Auto follows the extension.")
SETTING(FileFormat, .name = "audio.file.format", .shortName = "Sample format", .type = Text,
    .initialText = "s16",
    .description = "Samples of a rendered file: s16, s24, s32, float, double, s8 or u8.")
SETTING(FileEndian, .name = "audio.file.endian", .shortName = "Byte order", .type = Text,
    .initialText = "auto",
    .description = "Byte order of a rendered file: auto, little, big or cpu.")
SETTING(FileName, .name = "audio.file.name", .shortName = "Recording", .type = Text,
    .description = "If not empty, the null output records its sound to this file as it plays.")

SETTING(ShellPort, .name = "shell.port", .shortName = "Shell port", .type = Int,
    .maximum = 65535, .initial = 9800,
    .description = "The TCP port on which -s serves the shell. 0 is any that is free.")
SETTING(ShellAddress, .name = "shell.address", .shortName = "Shell address", .type = Text,
    .description = "The IP address on which -s listens. Empty is loopback; 0.0.0.0 lets in the whole network.")
SETTING(ShellPrompt, .name = "shell.prompt", .shortName = "Prompt", .type = Text,
    .initialText = "> ",
    .description = "What the shell prints when it waits for a command.")
// clang-format on

#undef SETTING
#undef LIVE_SETTING
