package io.intarsia.samples.bank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.intarsia.testing.Servers;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.SchemaManager;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.hibernate.Hibernate;
import org.hibernate.SessionFactory;
import org.hibernate.stat.Statistics;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Sort;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionTemplate;

/** Turin is PostgreSQL, and the centre and Milan are H2. What the application did is read at the sites themselves. */
class BankApplicationTest {
    @TempDir
    static Path directory;

    private static String milan;
    private static String turin;
    private static Path layout;
    private static ConfigurableApplicationContext application;
    private static Teller teller;
    private static Accounts accounts;
    private static TransactionTemplate transaction;

    @BeforeAll
    static void start() throws SQLException, IOException {
        milan = Servers.newH2();
        turin = Servers.newPostgres();
        System.setProperty("CENTRE_URL", Servers.newH2());
        System.setProperty("MILAN_URL", milan);
        System.setProperty("TURIN_URL", turin);
        layout = directory.resolve("bank.yaml");
        try (InputStream file = BankApplication.class.getResourceAsStream("/bank.yaml")) {
            Files.copy(file, layout);
        }
        application = start("create");
        teller = application.getBean(Teller.class);
        accounts = application.getBean(Accounts.class);
        transaction = application.getBean(TransactionTemplate.class);
    }

    @AfterAll
    static void stop() {
        application.close();
    }

    @AfterEach
    void closeAccounts() {
        accounts.deleteAll();
    }

    @Test
    void theTourTransfersRefusesAndMoves() {
        List<String> lines = new ArrayList<>();
        BankApplication.tour(teller, accounts, lines::add);

        assertThat(lines)
                .containsExactly(
                        "Two accounts:               [Ada MILAN 100.00, Bo TURIN 50.00]",
                        "Ada pays Bo 30:             [Ada MILAN 70.00, Bo TURIN 80.00]",
                        "Ada cannot pay Bo 500:      [Ada MILAN 70.00, Bo TURIN 80.00]",
                        "Ada moves to Turin:         [Ada TURIN 70.00, Bo TURIN 80.00]");
    }

    @Test
    void anAccountThatChangesBranchTakesItsMovementsAlong() {
        teller.open("Ada", Branch.MILAN, 100);
        assertThat(at(milan, "select amount from movement_milan")).containsExactly("100.00");

        teller.move("Ada", Branch.TURIN);

        assertThat(at(milan, "select id from account_milan union all select id from movement_milan"))
                .isEmpty();
        assertThat(at(turin, "select amount from movement_turin join account_turin a on a.id = account_id"))
                .containsExactly("100.00");
    }

    @Test
    void aStaleVersionIsRefusedAfterItsRowHasMoved() {
        teller.open("Ada", Branch.MILAN, 100);

        assertThatThrownBy(() -> transaction.executeWithoutResult(status -> {
                    Account stale = accounts.getByHolder("Ada");
                    CompletableFuture.runAsync(() -> teller.move("Ada", Branch.TURIN))
                            .join();
                    stale.book(BigDecimal.TEN);
                }))
                .isInstanceOf(OptimisticLockingFailureException.class);

        assertThat(accounts.getByHolder("Ada")).hasToString("Ada TURIN 100.00");
        assertThat(at(turin, "select amount from movement_turin")).containsExactly("100.00");
    }

    @Test
    void aHolderIsUniqueAcrossBranches() {
        teller.open("Ada", Branch.MILAN, 100);

        assertThatThrownBy(() -> teller.open("Ada", Branch.TURIN, 1))
                .isInstanceOf(DataIntegrityViolationException.class)
                .hasMessageContaining("account_holder_key");
    }

    @Test
    void batchesOfMovementsSpreadOverTheSites() {
        teller.open("Ada", Branch.MILAN, 0);
        teller.open("Bo", Branch.TURIN, 0);
        Statistics statistics = application
                .getBean(EntityManagerFactory.class)
                .unwrap(SessionFactory.class)
                .getStatistics();
        statistics.setStatisticsEnabled(true);

        transaction.executeWithoutResult(status -> {
            for (Account account : accounts.findAll()) {
                IntStream.rangeClosed(1, 70).mapToObj(BigDecimal::valueOf).forEach(account::book);
            }
        });

        assertThat(statistics.getEntityInsertCount()).isEqualTo(140);
        assertThat(statistics.getPrepareStatementCount()).isLessThan(20);
        assertThat(at(milan, "select count(*) from movement_milan")).containsExactly("71");
        assertThat(accounts.depositsByBranch())
                .containsExactly(
                        new Accounts.Deposits(Branch.MILAN, new BigDecimal("2485.00")),
                        new Accounts.Deposits(Branch.TURIN, new BigDecimal("2485.00")));
    }

    @Test
    void aPageMergesTheSites() {
        for (int number = 0; number < 7; number++) {
            teller.open("Holder " + number, number % 2 == 0 ? Branch.MILAN : Branch.TURIN, number);
        }

        Page<Account> page =
                accounts.findAll(PageRequest.of(1, 3, Sort.by("balance").descending()));

        assertThat(page.map(Account::holder)).containsExactly("Holder 3", "Holder 2", "Holder 1");
        assertThat(page.getTotalElements()).isEqualTo(7);
    }

    @Test
    void movementsLoadWhenTheyAreFirstRead() {
        teller.open("Ada", Branch.MILAN, 100);
        TransactionTemplate reading = new TransactionTemplate(transaction.getTransactionManager());
        reading.setReadOnly(true);

        reading.executeWithoutResult(status -> {
            List<Movement> movements = accounts.getByHolder("Ada").movements();
            assertThat(Hibernate.isInitialized(movements)).isFalse();
            assertThat(movements).singleElement().asString().startsWith("100.00 for Ada at 2");
        });
    }

    @Test
    void aNewTransactionOutlastsTheFailureOfTheOuterOne() {
        teller.open("Ada", Branch.MILAN, 100);
        teller.open("Bo", Branch.TURIN, 50);

        assertThatThrownBy(() -> teller.transfer("Ada", "Bo", 101)).isInstanceOf(DataIntegrityViolationException.class);

        assertThat(application.getBean(Journal.class).requests()).endsWith("Ada pays Bo 101");
        assertThat(at(turin, "select balance from account_turin")).containsExactly("50.00");
    }

    /** Spring offers savepoints only through its JDBC transaction manager, whatever the database. */
    @Test
    void aNestedTransactionFailsAlone() {
        JdbcTemplate sql = application.getBean(JdbcTemplate.class);
        TransactionTemplate nested = new TransactionTemplate(new JdbcTransactionManager(sql.getDataSource()));
        nested.setPropagationBehavior(TransactionDefinition.PROPAGATION_NESTED);
        teller.open("Ada", Branch.MILAN, 100);
        teller.open("Bo", Branch.TURIN, 50);

        nested.executeWithoutResult(outer -> {
            sql.update("update account set balance = balance + 1");
            assertThatThrownBy(() -> nested.executeWithoutResult(inner -> {
                        sql.update("update account set branch = 'TURIN'");
                        sql.update("update account set balance = -1");
                    }))
                    .isInstanceOf(DataIntegrityViolationException.class);
            sql.update("update account set balance = balance * 2");
        });

        assertThat(at(milan, "select balance from account_milan")).containsExactly("202.00");
        assertThat(at(turin, "select balance from account_turin")).containsExactly("102.00");
    }

    @ParameterizedTest
    @ValueSource(strings = {"validate", "update"})
    void anotherInstanceAcceptsTheSchema(String action) {
        teller.open("Ada", Branch.MILAN, 100);

        try (ConfigurableApplicationContext other = start(action)) {
            assertThat(other.getBean(Accounts.class).getByHolder("Ada")).hasToString("Ada MILAN 100.00");
        }
    }

    @Test
    void validationSeesAMissingColumnAndCreationStartsAfresh() {
        SchemaManager schema = application.getBean(EntityManagerFactory.class).getSchemaManager();
        teller.open("Ada", Branch.MILAN, 100);
        application.getBean(JdbcTemplate.class).execute("alter table movement drop column booked");

        assertThatThrownBy(schema::validate).hasMessageContaining("booked");

        start("create").close();
        assertThat(accounts.count()).isZero();
        assertThatCode(schema::validate).doesNotThrowAnyException();
    }

    private static ConfigurableApplicationContext start(String schemaAction) {
        return SpringApplication.run(
                BankApplication.class,
                "--spring.datasource.url=jdbc:intarsia:" + layout,
                "--spring.datasource.username=" + Servers.USER,
                "--spring.datasource.password=" + Servers.PASSWORD,
                "--spring.jpa.hibernate.ddl-auto=" + schemaAction);
    }

    private static List<String> at(String site, String query) {
        return new JdbcTemplate(new DriverManagerDataSource(site, Servers.USER, Servers.PASSWORD))
                .queryForList(query, String.class);
    }
}
