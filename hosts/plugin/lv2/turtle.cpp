// Prints one of the bundle's two Turtle files. It runs during the build.
// Usage: write-turtle NAME WITH-WINDOW
#include <cstdio>
#include <string>

#include "hosts/plugin/lv2/ports.h"

namespace tutti::lv2 {
namespace {

using engine::ParamType;

constexpr const char* kPrefixes = R"(@prefix atom: <http://lv2plug.in/ns/ext/atom#> .
@prefix doap: <http://usefulinc.com/ns/doap#> .
@prefix foaf: <http://xmlns.com/foaf/0.1/> .
@prefix log: <http://lv2plug.in/ns/ext/log#> .
@prefix lv2: <http://lv2plug.in/ns/lv2core#> .
@prefix midi: <http://lv2plug.in/ns/ext/midi#> .
@prefix midnam: <http://ardour.org/lv2/midnam#> .
@prefix opts: <http://lv2plug.in/ns/ext/options#> .
@prefix patch: <http://lv2plug.in/ns/ext/patch#> .
@prefix pg: <http://lv2plug.in/ns/ext/port-groups#> .
@prefix pprops: <http://lv2plug.in/ns/ext/port-props#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix rsz: <http://lv2plug.in/ns/ext/resize-port#> .
@prefix state: <http://lv2plug.in/ns/ext/state#> .
@prefix time: <http://lv2plug.in/ns/ext/time#> .
@prefix ui: <http://lv2plug.in/ns/extensions/ui#> .
@prefix units: <http://lv2plug.in/ns/extensions/units#> .
@prefix urid: <http://lv2plug.in/ns/ext/urid#> .
@prefix work: <http://lv2plug.in/ns/ext/worker#> .
)";

std::string turtleString(std::string_view text) {
    std::string result = "\"";
    for (const char letter : text) {
        result += letter == '"' || letter == '\\' ? std::string{'\\', letter} : std::string{letter};
    }
    return result + '"';
}

void property(const char* predicate, const std::string& object) {
    std::printf(" ;\n        %s %s", predicate, object.c_str());
}

void beginPort(std::size_t index, const char* types, std::string_view symbol, std::string_view name) {
    std::printf("%s [\n        a %s", index == 0 ? "    lv2:port" : "\n    ] ,", types);
    property("lv2:index", std::to_string(index));
    property("lv2:symbol", turtleString(symbol));
    property("lv2:name", turtleString(name));
}

void range(double initial, double minimum, double maximum) {
    std::printf(" ;\n        lv2:default %g ;\n        lv2:minimum %g ;\n        lv2:maximum %g", initial,
                minimum, maximum);
}

void scalePoints(std::span<const std::string_view> labels) {
    for (std::size_t value = 0; value < labels.size(); ++value) {
        property("lv2:scalePoint", "[ rdfs:label " + turtleString(labels[value]) + " ; rdf:value " +
                                       std::to_string(value) + " ]");
    }
}

void printFixedPorts() {
    const std::string roomForPath = std::to_string(2 * kPathBytes);
    beginPort(kEventsPort, "lv2:InputPort , atom:AtomPort", "events", "MIDI in");
    property("atom:bufferType", "atom:Sequence");
    property("atom:supports", "midi:MidiEvent , patch:Message , time:Position");
    property("lv2:designation", "lv2:control");
    property("rsz:minimumSize", roomForPath);

    beginPort(kNotifyPort, "lv2:OutputPort , atom:AtomPort", "notify", "Notify");
    property("atom:bufferType", "atom:Sequence");
    property("atom:supports", "patch:Message");
    property("lv2:designation", "lv2:control");
    property("rsz:minimumSize", roomForPath);

    beginPort(kFreewheelPort, "lv2:InputPort , lv2:ControlPort", "freewheel", "Freewheel");
    range(0, 0, 1);
    property("lv2:designation", "lv2:freeWheeling");
    property("lv2:portProperty", "lv2:toggled , pprops:notOnGUI");

    constexpr std::string_view kStatuses[] = {"ready", "loading", "failed to load"};
    beginPort(kStatusPort, "lv2:OutputPort , lv2:ControlPort", "bank_status", "Bank status");
    range(0, 0, static_cast<int>(BankStatus::Failed));
    property("lv2:portProperty", "lv2:integer , lv2:enumeration");
    scalePoints(kStatuses);

    constexpr std::string_view kNoProgram[] = {"as MIDI says"};
    beginPort(kProgramPort, "lv2:InputPort , lv2:ControlPort", "program", "Program");
    range(0, 0, kHighestProgramControl);
    property("lv2:portProperty", "lv2:integer");
    property("rdfs:comment", turtleString("Moving it changes the program of every channel but the drums."));
    scalePoints(kNoProgram);
}

void printControl(std::size_t index, const engine::Parameter& parameter) {
    beginPort(index, "lv2:InputPort , lv2:ControlPort", parameter.port, parameter.shortName);
    range(parameter.initial, portMinimum(parameter), parameter.maximum);
    property("rdfs:comment", turtleString(summaryOf(parameter)));
    if (parameter.type == ParamType::Bool) {
        property("lv2:portProperty", "lv2:toggled");
    } else if (parameter.type == ParamType::Choice) {
        property("lv2:portProperty", "lv2:integer , lv2:enumeration");
        scalePoints(parameter.choices);
    } else if (parameter.type == ParamType::Int) {
        property("lv2:portProperty", "lv2:integer");
    } else if (parameter.scale == engine::Scale::Logarithmic) {
        property("lv2:portProperty", "pprops:logarithmic");
    }
    if (parameter.unit == "Hz" || parameter.unit == "ms") {
        property("units:unit", parameter.unit == "Hz" ? "units:hz" : "units:ms");
    }
}

struct PortGroup {
    std::string symbol;
    std::string name;
    std::string group;
};

PortGroup outputOf(const Variant& variant, const std::string& uri, int pair) {
    const std::string number = variant.outputs == 1 ? "" : std::to_string(pair + 1);
    return {"out" + number, outputName(variant, pair), "<" + uri + "#out" + number + ">"};
}

void printPlugin(const Variant& variant, const char* uri) {
    for (int pair = 0; pair < variant.outputs; ++pair) {
        const PortGroup output = outputOf(variant, uri, pair);
        std::printf("\n%s\n    a pg:StereoGroup , pg:OutputGroup ;\n    lv2:symbol \"%s\" ;\n",
                    output.group.c_str(), output.symbol.c_str());
        // Ardour pairs the ports up only by the label and the elements.
        std::printf(R"(    lv2:name "%s" ;
    rdfs:label "%s" ;
    pg:element [ lv2:index 0 ; lv2:designation pg:left ] , [ lv2:index 1 ; lv2:designation pg:right ] .
)",
                    output.name.c_str(), output.name.c_str());
    }
    std::printf(R"(
<%s>
    a lv2:Plugin , lv2:InstrumentPlugin ;
    doap:name "%s" ;
    doap:license <https://spdx.org/licenses/MIT> ;
    lv2:project <urn:tutti> ;
    lv2:minorVersion 2 ;
    lv2:microVersion 4 ;
    lv2:requiredFeature urid:map , work:schedule ;
    lv2:optionalFeature lv2:hardRTCapable , log:log , state:mapPath , state:freePath ,
        state:threadSafeRestore , midnam:update ;
    lv2:extensionData state:interface , work:interface , midnam:interface ;
    patch:writable <%s> ;
    pg:mainOutput %s ;
)",
                uri, variant.name, kBankUri, outputOf(variant, uri, 0).group.c_str());
    printFixedPorts();
    std::size_t index = kFirstControlPort;
    for (const engine::Parameter& control : kControls) {
        printControl(index++, control);
    }
    for (int pair = 0; pair < variant.outputs; ++pair) {
        const PortGroup output = outputOf(variant, uri, pair);
        for (const std::string side : {"left", "right"}) {
            beginPort(index++, "lv2:OutputPort , lv2:AudioPort", output.symbol + "_" + side,
                      output.name + " " + side);
            property("pg:group", output.group);
            property("lv2:designation", "pg:" + side);
        }
    }
    std::printf("\n    ] .\n");
}

void printDescription() {
    std::printf(R"(%s
midnam:interface a lv2:ExtensionData ; rdfs:label "MIDI names" .
midnam:update a lv2:Feature ; rdfs:label "MIDI names changed" .

<urn:tutti>
    a doap:Project ;
    doap:name "Tutti" ;
    doap:maintainer [ a foaf:Person ; foaf:name "%s" ] ;
    doap:shortdesc "A SoundFont synthesizer" .

<%s>
    a lv2:Parameter ;
    rdfs:label "SoundFont" ;
    rdfs:comment "An SF2, SF3, DLS or SFZ bank." ;
    rdfs:range atom:Path .
)",
                kPrefixes, kAuthors, kBankUri);
    for (std::size_t index = 0; index < kVariants.size(); ++index) {
        printPlugin(kVariants[index], kPluginUris[index]);
    }
}

void printManifest(bool withWindow) {
    std::printf("%s", kPrefixes);
    for (const char* uri : kPluginUris) {
        std::printf(
            "\n<%s>\n    a lv2:Plugin ;\n    lv2:binary <tutti.so> ;\n    rdfs:seeAlso <tutti.ttl> .\n", uri);
        if (withWindow) {
            std::printf("<%s> ui:ui <%s> .\n", uri, kWindowUri);
        }
    }
    if (withWindow) {
        std::printf(R"(
<%s>
    a ui:X11UI ;
    lv2:binary <tutti-window.so> ;
    lv2:requiredFeature ui:idleInterface , urid:map , <http://lv2plug.in/ns/ext/instance-access> ;
    lv2:optionalFeature ui:parent , ui:resize , ui:touch , opts:options ;
    lv2:extensionData ui:idleInterface , ui:resize ;
    opts:supportedOption ui:scaleFactor .
)",
                    kWindowUri);
    }
}

}  // namespace
}  // namespace tutti::lv2

int main(int argc, char** argv) {
    if (argc > 1 && std::string_view(argv[1]) == "manifest.ttl") {
        tutti::lv2::printManifest(argc > 2 && std::string_view(argv[2]) == "true");
    } else {
        tutti::lv2::printDescription();
    }
    return std::fflush(stdout) == 0 ? 0 : 1;
}
