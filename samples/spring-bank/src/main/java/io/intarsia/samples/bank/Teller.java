package io.intarsia.samples.bank;

import java.math.BigDecimal;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** The bank's business. Each method is one transaction, whichever branches it touches. */
@Service
@Transactional
class Teller {
    private final Accounts accounts;
    private final Journal journal;

    Teller(Accounts accounts, Journal journal) {
        this.accounts = accounts;
        this.journal = journal;
    }

    void open(String holder, Branch branch, int deposit) {
        accounts.save(new Account(holder, branch)).book(BigDecimal.valueOf(deposit));
    }

    void transfer(String payer, String payee, int amount) {
        accounts.getLockedByHolder(payee).book(BigDecimal.valueOf(amount));
        journal.note(payer + " pays " + payee + " " + amount);
        accounts.getLockedByHolder(payer).book(BigDecimal.valueOf(-amount));
    }

    void move(String holder, Branch branch) {
        accounts.getByHolder(holder).moveTo(branch);
    }
}
