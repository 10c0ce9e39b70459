#pragma once

#include <atomic>
#include <deque>
#include <mutex>
#include <thread>

#include "base/os/semaphore.h"
#include "base/triple_buffer.h"
#include "engine/live/sample_loader.h"
#include "hosts/plugin/stack.h"

namespace tutti::plugin {

/// For the user, and a host's log.
struct Notice {
    std::string text;
    bool isError = false;
};

/// The stack of banks that the user wants. It reads the files on a thread of its own, hands each new Stack to
/// the audio thread, and frees the banks that that has let go of. Unless marked, members are for any thread
/// but the audio thread.
class BankList {
public:
    using Log = std::function<void(const Notice&)>;

    /// Who reads the samples. With Synth, that is its SampleLoader.
    enum class Samples { Here, Synth };

    struct Entry {
        BankId id = 0;
        BankFile file;
        /// The file that was tried, which also names the system's bank.
        std::string source;
        SharedBank bank;
        /// Why it cannot be read. Its bank is then a placeholder.
        std::string fault;
    };

    struct Listing {
        /// The top comes last.
        std::vector<Entry> entries;
        /// The file that is being read, and how far that has come.
        std::optional<engine::SampleLoader::Progress> progress;
        /// Rises with each change of the entries.
        std::uint64_t revision = 0;
        /// The newest, until it is dismissed or another file is opened.
        Notice notice;
        /// What open() has last put on top.
        BankId newest = 0;
    };

    BankList(Samples samples, Log log);
    BankList(const BankList&) = delete;
    BankList& operator=(const BankList&) = delete;
    ~BankList();

    /// Reads a file in the background, and puts it on top or in place of another. If it cannot be read, all
    /// stays as it was. An empty path is the system's bank.
    void open(const std::string& path, BankId replacing = 0);
    /// The same for the system's bank, which is not read before the next work().
    void expectSystemBank();
    void remove(BankId id);
    /// Up the stack, or down for negative steps.
    void move(BankId id, int steps);
    /// Replaces the stack and all requests, and returns the new ids once the files are read. One that cannot
    /// be keeps its place.
    std::vector<BankId> restore(std::span<const BankFile> files);
    /// Takes in a bank that someone else has opened, on top if `id` is 0. Returns its id.
    BankId adopt(BankId id, const SharedBank& bank, int offset);
    void tell(const Notice& notice);
    void dismiss();

    Listing listing();
    /// The stack as it will be if all requests succeed. Only ids and files are filled in.
    std::vector<Entry> wanted();

    /// Carries out all requests and frees what is unused, here and now.
    void work();
    /// [any thread, real-time safe] Has its own thread do that.
    void wake() noexcept { wakeUp_.post(); }

    /// [audio thread] As open() in place of the top bank, from the next work() on. `number` counts the calls.
    void requestTop(std::string_view path, std::uint64_t number) noexcept;
    /// [audio thread] Its reader clears the layers that it has used, and then sees to it that work() is
    /// called.
    TripleBuffer<Stack>& stacks() noexcept { return stacks_; }

private:
    struct Request {
        std::uint64_t serial = 0;
        /// A new one, unless it replaces an entry.
        BankId id = 0;
        BankFile file;
    };
    struct TopRequest {
        FixedPath path;
        std::uint64_t number = 0;
    };

    Entry read(const Request& request, bool search);
    void run();

    // With the mutex held.
    void enqueue(BankId id, BankFile file);
    void takeTopRequest();
    void settle(Entry entry);
    std::vector<Entry>::iterator find(BankId id);
    void publish();

    const Samples samples_;
    const Log log_;
    TripleBuffer<Stack> stacks_;
    TripleBuffer<TopRequest> topRequests_;

    /// Held while requests are read, so that work() returns only once all are.
    std::mutex working_;
    /// Guards the rest, and is never held while a file is read.
    std::recursive_mutex mutex_;
    Listing listing_;
    /// The first is being read.
    std::deque<Request> requests_;
    bool lastFailed_ = false;
    std::uint64_t serials_ = 0;
    std::uint64_t topRequestsTaken_ = 0;
    BankId lastId_ = 0;
    /// The banks of past Stacks, each with a count of uses of its own, which is 1 once the audio thread is
    /// done with it.
    std::vector<SharedBank> lent_;

    os::Semaphore wakeUp_;
    std::atomic<bool> ending_{false};
    std::thread thread_{[this] { run(); }};
};

}  // namespace tutti::plugin
