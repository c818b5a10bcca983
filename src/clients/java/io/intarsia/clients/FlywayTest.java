package io.intarsia.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import io.intarsia.testing.Servers;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FlywayTest {
    @TempDir
    Path directory;

    @AutoClose
    final HikariDataSource pool = new HikariDataSource();

    @ParameterizedTest
    @EnumSource
    void migratesOnceCleansAndMigratesAgain(Shop.Head head) throws Exception {
        Shop shop = Shop.empty(head, directory);
        Flyway flyway = configure(shop).cleanDisabled(false).load();

        assertThat(flyway.migrate().migrationsExecuted).isEqualTo(4);
        assertThat(flyway.migrate().migrationsExecuted).isZero();
        assertThat(flyway.validateWithResult().validationSuccessful).isTrue();
        assertThat(shop.rows("select * from spending order by name")).containsExactly("Ada 16.50", "Bo 11.00");
        assertThat(Shop.rows(shop.north(), "select email from customer_north order by 1"))
                .containsExactly("ada@example.com", "cy@example.com");
        assertThat(shop.namesInTheSouth()).containsExactly("Bo");

        flyway.clean();
        assertThat(shop.rows("select relname from pg_class where relnamespace = 'public'::regnamespace"))
                .isEmpty();
        assertThat(flyway.migrate().migrationsExecuted).isEqualTo(4);
    }

    @Test
    void aFailedMigrationLeavesNothingAtAnySite() throws Exception {
        Shop shop = Shop.filled(Shop.Head.POSTGRESQL, directory);
        Flyway flyway = configure(shop)
                .locations("classpath:flyway-failing")
                .baselineOnMigrate(true)
                .baselineVersion("3")
                .load();

        assertThatThrownBy(flyway::migrate).isInstanceOf(FlywayException.class).hasMessageContaining("23505");

        assertThat(flyway.info().current().getVersion()).hasToString("3");
        assertThat(Shop.rows(shop.north(), "select * from customer_north where name = 'Ada'"))
                .containsExactly("1 Ada N ada@example.com");
        assertThat(Shop.rows(shop.south(), "select * from customer_south")).containsExactly("2 Bo S bo@example.com");
    }

    @Test
    void instancesThatStartTogetherApplyEachMigrationOnce() throws Exception {
        Shop shop = Shop.empty(Shop.Head.POSTGRESQL, directory);
        FluentConfiguration configuration = configure(shop);

        CompletableFuture<Integer> other =
                CompletableFuture.supplyAsync(() -> configuration.load().migrate().migrationsExecuted);
        int mine = configuration.load().migrate().migrationsExecuted;

        assertThat(mine + other.get(2, TimeUnit.MINUTES)).isEqualTo(4);
        assertThat(shop.rows("select count(*) from customer")).containsExactly("3");
    }

    private FluentConfiguration configure(Shop shop) {
        pool.setJdbcUrl(shop.url());
        pool.setUsername(Servers.USER);
        pool.setPassword(Servers.PASSWORD);
        return Flyway.configure().dataSource(pool).locations("classpath:flyway");
    }
}
