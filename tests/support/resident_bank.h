#pragma once

#include "banks/bank.h"
#include "tests/support/bank_builder.h"

namespace tutti::test {

inline std::shared_ptr<const banks::Bank> residentBank(const BankSpec& spec = {}) {
    std::shared_ptr<const banks::Bank> bank = banks::Bank::fromMemory(spec.bytes(), "test.sf2");
    bank->loadAll(1);
    return bank;
}

}  // namespace tutti::test
