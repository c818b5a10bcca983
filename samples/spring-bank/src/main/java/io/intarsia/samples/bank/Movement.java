package io.intarsia.samples.bank;

import static java.util.Objects.requireNonNull;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import java.math.BigDecimal;
import java.time.Instant;
import org.hibernate.annotations.CreationTimestamp;
import org.jspecify.annotations.Nullable;

/** Money into or out of an account. Its key comes from a sequence, so Hibernate can insert it in batches. */
@Entity
class Movement {
    @Id
    @GeneratedValue(strategy = GenerationType.SEQUENCE)
    private @Nullable Long id;

    @ManyToOne(fetch = FetchType.LAZY, optional = false)
    private @Nullable Account account;

    @Column(nullable = false, precision = 12, scale = 2)
    private BigDecimal amount = BigDecimal.ZERO;

    @CreationTimestamp
    private @Nullable Instant booked;

    protected Movement() {}

    Movement(Account account, BigDecimal amount) {
        this.account = account;
        this.amount = amount;
    }

    @Override
    public String toString() {
        return amount + " for " + requireNonNull(account).holder() + " at " + booked;
    }
}
