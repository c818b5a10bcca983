package io.intarsia.samples.bank;

import java.util.function.Consumer;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.data.domain.Sort;

/** Opens two accounts at different branches, and shows a transfer, a refused one, and an account that moves. */
@SpringBootApplication(proxyBeanMethods = false)
public class BankApplication {
    public static void main(String[] arguments) {
        try (var context = SpringApplication.run(BankApplication.class, arguments)) {
            tour(context.getBean(Teller.class), context.getBean(Accounts.class), System.out::println);
        }
    }

    static void tour(Teller teller, Accounts accounts, Consumer<String> out) {
        Consumer<String> show = step -> out.accept("%-28s%s".formatted(step, accounts.findAll(Sort.by("holder"))));
        teller.open("Ada", Branch.MILAN, 100);
        teller.open("Bo", Branch.TURIN, 50);
        show.accept("Two accounts:");
        teller.transfer("Ada", "Bo", 30);
        show.accept("Ada pays Bo 30:");
        try {
            teller.transfer("Ada", "Bo", 500);
        } catch (DataIntegrityViolationException overdrawn) {
            show.accept("Ada cannot pay Bo 500:");
        }
        teller.move("Ada", Branch.TURIN);
        show.accept("Ada moves to Turin:");
    }
}
