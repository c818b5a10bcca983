package io.intarsia.samples.bank;

import jakarta.persistence.CascadeType;
import jakarta.persistence.CheckConstraint;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OrderBy;
import jakarta.persistence.Version;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An account. Its key is an identity column, and its balance cannot fall below zero. */
@Entity
class Account {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    private long id;

    @Version
    private @Nullable Integer version;

    @Column(nullable = false, unique = true)
    private String holder = "";

    @Column(nullable = false)
    @Enumerated(EnumType.STRING)
    private Branch branch = Branch.MILAN;

    @Column(nullable = false, precision = 12, scale = 2, check = @CheckConstraint(constraint = "balance >= 0"))
    private BigDecimal balance = BigDecimal.ZERO;

    @OneToMany(mappedBy = "account", cascade = CascadeType.ALL)
    @OrderBy("id")
    private List<Movement> movements = new ArrayList<>();

    protected Account() {}

    Account(String holder, Branch branch) {
        this.holder = holder;
        this.branch = branch;
    }

    String holder() {
        return holder;
    }

    List<Movement> movements() {
        return movements;
    }

    void moveTo(Branch other) {
        branch = other;
    }

    void book(BigDecimal amount) {
        balance = balance.add(amount);
        movements.add(new Movement(this, amount));
    }

    @Override
    public String toString() {
        return holder + " " + branch + " " + balance;
    }
}
