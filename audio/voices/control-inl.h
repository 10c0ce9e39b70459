// The control kernel, one voice per lane. Part of vector_kernels.cpp.
//
// Nothing that leads to the pitch fuses a multiply with an add, so that all targets agree on it.

HWY_INLINE Floats get(const Lanes<float>& lanes, int at) {
    return hn::Load(kFloats, lanes.data() + at);
}

HWY_INLINE Ints get(const Lanes<std::int32_t>& lanes, int at) {
    return hn::Load(kInts, lanes.data() + at);
}

HWY_INLINE void put(Floats value, Lanes<float>& lanes, int at) {
    hn::Store(value, kFloats, lanes.data() + at);
}

HWY_INLINE void put(Ints value, Lanes<std::int32_t>& lanes, int at) {
    hn::Store(value, kInts, lanes.data() + at);
}

HWY_INLINE Floats all(float value) {
    return hn::Set(kFloats, value);
}

HWY_INLINE Ints allInts(std::int32_t value) {
    return hn::Set(kInts, value);
}

HWY_INLINE LaneMask laneMaskOf(hn::Mask<decltype(kInts)> mask, int at) {
    std::uint8_t bits[8] = {};
    hn::StoreMaskBits(kInts, mask, bits);
    return static_cast<LaneMask>(bits[0] | bits[1] << 8) << at;
}

HWY_INLINE hn::Mask<decltype(kInts)> vectorMaskOf(LaneMask mask, int at) {
    return hn::TestBit(allInts(static_cast<std::int32_t>(mask >> at)), allInts(1) << hn::Iota(kInts, 0));
}

/// exp2Everywhere(), for |x| < 126.
HWY_INLINE Floats exp2(Floats x) {
    const Ints whole = hn::NearestInt(x);
    const Floats f = x - hn::ConvertTo(kFloats, whole);
    const Floats f2 = f * f;
    const auto& c = kExp2Series;
    const Floats high = (all(c[3]) + all(c[4]) * f) + (all(c[5]) + all(c[6]) * f) * f2;
    const Floats power = all(c[0]) + ((all(c[1]) + all(c[2]) * f) + high * f2) * f;
    return hn::BitCast(kFloats, hn::BitCast(kInts, power) + hn::ShiftLeft<23>(whole));
}

HWY_INLINE Floats convexAttack(Floats level) {
    // level = m * 2^e with m within sqrt(2) of 1, and log(m) = 2 * atanh((m - 1) / (m + 1)).
    const Ints bits = hn::BitCast(kInts, hn::Max(level, all(1e-6F)));
    const Ints exponent = hn::ShiftRight<23>(bits - hn::BitCast(kInts, all(0.70710678F)));
    const Floats mantissa = hn::BitCast(kFloats, bits - hn::ShiftLeft<23>(exponent));
    const Floats s = (mantissa - all(1)) / (mantissa + all(1));
    const Floats s2 = s * s;
    const Floats series =
        all(2.88539008F) + s2 * (all(0.96179669F) + s2 * (all(0.57707802F) + s2 * all(0.42F)));
    const Floats doublings = hn::ConvertTo(kFloats, exponent) + s * series;
    return hn::Max(all(0), all(1) + all(kConvexPerDoubling) * doublings);
}

HWY_INLINE Floats advance(EnvelopeLanes& envelope, int at) {
    const Floats level = get(envelope.level, at) * get(envelope.factor, at) + get(envelope.change, at);
    put(level, envelope.level, at);
    put(hn::Max(get(envelope.framesLeft, at) - allInts(kBlockFrames), allInts(0)), envelope.framesLeft, at);
    return level;
}

HWY_INLINE Floats advance(LfoLanes& lfo, int at) {
    const Floats ahead = get(lfo.phase, at) + get(lfo.cyclesPerBlock, at);
    const Floats phase = ahead - hn::Floor(hn::Max(ahead, all(0)));
    put(phase, lfo.phase, at);
    const Floats quarters = all(4) * hn::Max(phase, all(0));
    return hn::Max(hn::Min(quarters, all(2) - quarters), quarters - all(4));
}

/// Sets one control's ramp, and remembers where it ends.
template <class Value, class Vector>
HWY_INLINE void rampTo(Vector target, Lanes<Value> Controls::* control, VoiceLanes& lanes, Ramps& ramps,
                       int at) {
    const auto fresh = hn::MaskFromVec(hn::BitCast(hn::DFromV<Vector>(), get(lanes.fresh, at)));
    put(hn::IfThenElse(fresh, target, get(lanes.reached.*control, at)), ramps.from.*control, at);
    put(target, ramps.to.*control, at);
    put(target, lanes.reached.*control, at);
}

/// `x` is pi * cutoff / rate.
HWY_INLINE void tuneFilter(Floats x, VoiceLanes& lanes, Ramps& ramps, int at) {
    // tan(x) = sine / cosine, up to a common factor, by its Pade approximant.
    const Floats x2 = x * x;
    const Floats x4 = x2 * x2;
    const Floats sine = x * hn::MulAdd(x4, all(378) - x2, hn::NegMulAdd(x2, all(17325), all(135135)));
    const Floats cosine =
        hn::MulAdd(x4, hn::NegMulAdd(x2, all(28), all(3150)), hn::NegMulAdd(x2, all(62370), all(135135)));
    const Floats loss = sine * hn::MulAdd(get(lanes.damping, at), cosine, sine);
    const Floats scale = all(2) / hn::MulAdd(cosine, cosine, loss);
    rampTo(loss * scale, &Controls::loss, lanes, ramps, at);
    rampTo(sine * cosine * scale, &Controls::drive, lanes, ramps, at);
    rampTo(sine * sine * scale, &Controls::feed, lanes, ramps, at);
}

/// In short loops, each of which the processor runs for several vectors at once. One long chain of steps from
/// the envelope to the filter would leave it waiting.
LaneMask control(VoiceLanes& v, LaneMask mask, const CutoffRange& cutoffs, Ramps& ramps) noexcept {
    const int lanes = lanesUpTo(mask);
    Lanes<float> pitches;
    Lanes<float> corners;
    LaneMask due = 0;
    for (int at = 0; at < lanes; at += kWidth) {
        const Floats volumeFrom = get(v.volume.level, at);
        const Floats volumeTo = advance(v.volume, at);
        Floats modEnv = advance(v.mod, at);
        const auto attacks = hn::MaskFromVec(hn::BitCast(kFloats, get(v.modAttacks, at)));
        if (!hn::AllFalse(kFloats, attacks)) {
            modEnv = hn::IfThenElse(attacks, convexAttack(modEnv), modEnv);
        }
        const Floats modLfo = advance(v.modLfo, at);
        const Floats vibLfo = advance(v.vibLfo, at);
        const Floats glideStep = get(v.glidePerBlock, at);
        const Floats glide = get(v.glide, at) - hn::Clamp(get(v.glide, at), hn::Neg(glideStep), glideStep);
        put(glide, v.glide, at);

        const Floats pitch = (get(v.pitch, at) + glide) + modLfo * get(v.modLfoToPitch, at) +
                             vibLfo * get(v.vibLfoToPitch, at) + modEnv * get(v.modEnvToPitch, at);
        put(hn::Clamp(pitch, all(kLowestPitch), all(kHighestPitch)), pitches, at);
        const Floats cutoff =
            get(v.cutoff, at) + modLfo * get(v.modLfoToCutoff, at) + modEnv * get(v.modEnvToCutoff, at);
        put(hn::Clamp(cutoff, all(cutoffs.lowest), all(cutoffs.highest)), corners, at);

        Floats gain = get(v.gain, at);
        if (const Floats depth = get(v.modLfoToGain, at); !hn::AllTrue(kFloats, depth == all(0))) {
            gain *= exp2(modLfo * depth);
        }
        rampTo(gain, &Controls::gain, v, ramps, at);
        put(get(ramps.from.gain, at) * volumeFrom, ramps.from.gain, at);
        put(get(ramps.to.gain, at) * volumeTo, ramps.to.gain, at);

        const Ints framesLeft = hn::Min(get(v.volume.framesLeft, at), get(v.mod.framesLeft, at));
        due |= laneMaskOf(framesLeft < allInts(kBlockFrames + 1), at);
    }
    for (int at = 0; at < lanes; at += kWidth) {
        put(exp2(get(corners, at)), corners, at);
    }
    for (int at = 0; at < lanes; at += kWidth) {
        rampTo(hn::NearestInt(exp2(get(pitches, at)) * all(kUnitStep)), &Controls::step, v, ramps, at);
    }
    for (int at = 0; at < lanes; at += kWidth) {
        tuneFilter(get(corners, at), v, ramps, at);
        put(allInts(0), v.fresh, at);
    }
    return due;
}
