package io.intarsia.clients;

import static org.assertj.core.api.Assertions.assertThat;

import io.intarsia.testing.Servers;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.apache.ibatis.annotations.Insert;
import org.apache.ibatis.annotations.Many;
import org.apache.ibatis.annotations.Options;
import org.apache.ibatis.annotations.Param;
import org.apache.ibatis.annotations.Result;
import org.apache.ibatis.annotations.Select;
import org.apache.ibatis.annotations.Update;
import org.apache.ibatis.cursor.Cursor;
import org.apache.ibatis.datasource.pooled.PooledDataSource;
import org.apache.ibatis.mapping.Environment;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.session.ExecutorType;
import org.apache.ibatis.session.SqlSession;
import org.apache.ibatis.session.SqlSessionFactory;
import org.apache.ibatis.session.SqlSessionFactoryBuilder;
import org.apache.ibatis.transaction.jdbc.JdbcTransactionFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MyBatisTest {
    static final class Customer {
        Long id;
        String name;
        String region;
        String email;
        List<Integer> products;

        static Customer of(String name, String region) {
            Customer customer = new Customer();
            customer.name = name;
            customer.region = region;
            return customer;
        }
    }

    interface Customers {
        @Insert("insert into customer (name, region, email) values (#{name}, #{region}, #{email})")
        @Options(useGeneratedKeys = true, keyProperty = "id")
        void add(Customer customer);

        @Update("""
                <script>update customer set region = #{region} where name in
                <foreach collection="names" item="name" open="(" separator="," close=")">#{name}</foreach></script>""")
        int move(@Param("names") List<String> names, @Param("region") String region);

        @Select("select * from customer order by name")
        @Options(fetchSize = 1)
        @Result(property = "products", column = "id", many = @Many(select = "products"))
        Cursor<Customer> all();

        @Select("select product_id from purchase where customer_id = #{id} order by 1")
        List<Integer> products(long id);
    }

    @TempDir
    static Path directory;

    private static Shop shop;
    private static PooledDataSource pool;
    private static SqlSessionFactory sessions;

    @BeforeAll
    static void configure() throws Exception {
        shop = Shop.filled(Shop.Head.H2, directory);
        pool = new PooledDataSource("io.intarsia.jdbc.IntarsiaDriver", shop.url(), Servers.USER, Servers.PASSWORD);
        Configuration configuration = new Configuration(new Environment("shop", new JdbcTransactionFactory(), pool));
        configuration.addMapper(Customers.class);
        sessions = new SqlSessionFactoryBuilder().build(configuration);
    }

    @AfterAll
    static void disconnect() {
        pool.forceCloseAll();
    }

    @AfterEach
    void removeNewCustomers() throws SQLException {
        Servers.execute(shop.url(), "delete from customer where id > 3");
    }

    @Test
    void aBatchOverTwoSitesGivesEachObjectItsKey() throws SQLException {
        List<Customer> added = List.of(Customer.of("Di", "S"), Customer.of("Ed", "N"), Customer.of("Flo", "S"));
        try (SqlSession session = sessions.openSession(ExecutorType.BATCH)) {
            added.forEach(session.getMapper(Customers.class)::add);
            session.commit();
        }

        assertThat(shop.rows("select id, name from customer where id > 3 order by name"))
                .isEqualTo(added.stream()
                        .map(customer -> customer.id + " " + customer.name)
                        .toList());
        assertThat(shop.namesInTheNorth()).containsExactly("Ada", "Cy", "Ed");
    }

    @Test
    void nestedSelectsRunWhileACursorIsOpen() throws IOException {
        try (SqlSession session = sessions.openSession();
                Cursor<Customer> cursor = session.getMapper(Customers.class).all()) {
            List<String> found = new ArrayList<>();
            cursor.forEach(customer -> found.add(customer.region + " " + customer.email + " " + customer.products));

            assertThat(found)
                    .containsExactly("N ada@example.com [1, 2]", "S bo@example.com [1, 2]", "N cy@example.com []");
        }
    }

    @Test
    void rowsThatMovedReturnWhenTheSessionDoesNotCommit() throws SQLException {
        try (SqlSession session = sessions.openSession()) {
            assertThat(session.getMapper(Customers.class).move(List.of("Ada", "Cy", "Nobody"), "S"))
                    .isEqualTo(2);
        }

        assertThat(shop.namesInTheNorth()).containsExactly("Ada", "Cy");
        assertThat(shop.namesInTheSouth()).containsExactly("Bo");
    }
}
