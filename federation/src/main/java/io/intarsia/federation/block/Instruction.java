package io.intarsia.federation.block;

/** A statement of PL/pgSQL that has been read. */
@FunctionalInterface
interface Instruction {
    void run(Frame frame);
}
