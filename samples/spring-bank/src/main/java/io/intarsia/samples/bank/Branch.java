package io.intarsia.samples.bank;

/** Where an account is kept. */
enum Branch {
    MILAN,
    TURIN
}
