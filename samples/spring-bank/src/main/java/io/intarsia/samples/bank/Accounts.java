package io.intarsia.samples.bank;

import jakarta.persistence.LockModeType;
import java.math.BigDecimal;
import java.util.List;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Lock;
import org.springframework.data.jpa.repository.Query;

/** The accounts of all branches. */
interface Accounts extends JpaRepository<Account, Long> {
    /** What a branch's customers have paid in, less what they have taken out. */
    record Deposits(Branch branch, BigDecimal total) {}

    Account getByHolder(String holder);

    @Lock(LockModeType.PESSIMISTIC_WRITE)
    Account getLockedByHolder(String holder);

    @Query("select a.branch, sum(m.amount) from Account a join a.movements m group by a.branch order by a.branch")
    List<Deposits> depositsByBranch();
}
