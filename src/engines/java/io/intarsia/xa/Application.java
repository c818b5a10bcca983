package io.intarsia.xa;

import io.intarsia.config.TransactionSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A process of its own that makes one transfer and stands still at a point of its commit. */
final class Application implements AutoCloseable {
    private static final String THERE = "there";

    private final Process process;

    /** Returns once the process has reached the point. */
    Application(Bank bank, Point point) throws IOException {
        List<String> arguments = new ArrayList<>(
                List.of(point.name(), bank.manager.name(), bank.log.toString(), bank.logSite.orElse("-")));
        arguments.addAll(bank.urls.values());
        process = java(Application.class, arguments).redirectErrorStream(true).start();
        String line = process.inputReader().readLine();
        if (!THERE.equals(line)) {
            close();
            throw new AssertionError("the application printed: " + line);
        }
    }

    static void crash(Bank bank, Point point) throws IOException {
        new Application(bank, point).close();
    }

    static ProcessBuilder java(Class<?> main, List<String> arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Dh2.bindAddress=127.0.0.1",
                "-Dslf4j.internal.verbosity=ERROR",
                "-Dslf4j.provider=org.slf4j.helpers.NOP_FallbackServiceProvider",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        command.addAll(arguments);
        return new ProcessBuilder(command);
    }

    /** So that no process outlives a test run that is itself killed. */
    static void haltWithParent() {
        Bank.unchecked(System.in::read);
        Runtime.getRuntime().halt(1);
    }

    /** As by kill -9. */
    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }

    public static void main(String[] arguments) {
        Bank bank = new Bank(Path.of(arguments[2]), List.of(arguments).subList(4, arguments.length));
        bank.manager = TransactionSettings.Manager.valueOf(arguments[1]);
        bank.logSite = Optional.of(arguments[3]).filter(site -> !site.equals("-"));
        bank.listener = Point.valueOf(arguments[0]).then(bank, () -> {
            System.out.println(THERE);
            haltWithParent();
        });
        Client.begin(bank.open()).transfer().commit();
    }
}
