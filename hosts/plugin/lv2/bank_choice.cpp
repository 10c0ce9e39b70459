#include "hosts/plugin/lv2/bank_choice.h"

#include <cstddef>
#include <cstring>

namespace tutti::lv2 {
namespace {

// Hosts copy these as bytes and promise no alignment.

/// Only as much of the path is sent as is used.
struct WorkOrder {
    enum class Task : std::uint8_t { Load, Sweep };

    BankLoader::Serial serial = 0;
    Task task = Task::Load;
    char path[kPathBytes] = {};
};
constexpr std::size_t kOrderHeader = offsetof(WorkOrder, path);

struct WorkResponse {
    BankLoader::Serial serial = 0;
    /// It may have been swept, unless its request is still awaited.
    const BankLoader::Entry* entry = nullptr;
};

}  // namespace

void BankChoice::request(std::string_view path) noexcept {
    // A host may do the work, and respond, before schedule_work() returns.
    requested_ = FixedPath(path);
    status_ = BankStatus::Loading;
    serial_ = loader_.nextSerial();
    WorkOrder order{.serial = serial_};
    const std::size_t size = kOrderHeader + path.copy(order.path, sizeof order.path);
    if (worker_.schedule_work(worker_.handle, size, &order) != LV2_WORKER_SUCCESS) {
        settle({}, false);
    }
}

void BankChoice::finishRequest() {
    if (status_ == BankStatus::Loading) {
        settle(ReadyBank(loader_.load(serial_, std::string(requested_.view()))), false);
    }
}

void BankChoice::restore(const FixedPath& path, const ReadyBank& ready) noexcept {
    requested_ = path;
    settle(ready, true);
}

void BankChoice::settle(const ReadyBank& ready, bool evenIfFailed) noexcept {
    const bool taken = (ready.bank != nullptr || evenIfFailed) && core_.setBank(ready.bank);
    if (taken) {
        chosen_ = requested_;
        shown_ = ready.file;
        playing_.store(ready.serial, std::memory_order_relaxed);
    }
    status_ = taken && ready.bank != nullptr ? BankStatus::Ready : BankStatus::Failed;
    outcome_ = sweepDue_ = true;
}

void BankChoice::tidy() noexcept {
    sweepDue_ |= core_.releaseUnusedBanks();
    if (sweepDue_) {
        const WorkOrder order{.serial = status_ == BankStatus::Loading ? serial_ - 1 : serial_,
                              .task = WorkOrder::Task::Sweep};
        sweepDue_ = false;
        sweepDue_ |= worker_.schedule_work(worker_.handle, kOrderHeader, &order) != LV2_WORKER_SUCCESS;
    }
}

void BankChoice::work(LV2_Worker_Respond_Function respond, LV2_Worker_Respond_Handle handle,
                      std::span<const char> message) {
    WorkOrder order;
    if (message.size() < kOrderHeader || message.size() > sizeof order) {
        return;
    }
    std::memcpy(&order, message.data(), message.size());
    if (order.task == WorkOrder::Task::Sweep) {
        loader_.sweep(order.serial);
        return;
    }
    const std::string path(order.path, std::min(message.size() - kOrderHeader, sizeof order.path));
    const WorkResponse response{order.serial, &loader_.load(order.serial, path)};
    if (respond(handle, sizeof response, &response) != LV2_WORKER_SUCCESS) {
        throw ReadError(path + ": the host had no room to pass it on; choose it again");
    }
}

void BankChoice::takeResponse(std::span<const char> message) noexcept {
    WorkResponse response;
    std::memcpy(&response, message.data(), std::min(message.size(), sizeof response));
    if (status_ == BankStatus::Loading && response.serial == serial_) {
        settle(ReadyBank(*response.entry), false);
    }
    sweepDue_ = true;
}

}  // namespace tutti::lv2
