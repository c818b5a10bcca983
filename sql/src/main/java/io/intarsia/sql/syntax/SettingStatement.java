package io.intarsia.sql.syntax;

import java.util.List;
import java.util.Optional;

/** SET, RESET, SHOW or DISCARD. Special spellings are reduced to the setting's name: TIME ZONE is {@code timezone}. */
public sealed interface SettingStatement extends Statement {
    /** SET, which has no values for DEFAULT. */
    record SetValue(String name, List<String> values, boolean local) implements SettingStatement {}

    /** SET TIME ZONE INTERVAL. */
    record SetZoneOffset(String interval, boolean local) implements SettingStatement {}

    /** SET TRANSACTION. */
    record SetTransaction(List<TransactionStatement.Mode> modes, boolean local) implements SettingStatement {}

    /** SET SESSION CHARACTERISTICS, whose modes name the settings for the defaults. */
    record SetCharacteristics(List<TransactionStatement.Mode> modes) implements SettingStatement {}

    /** SET CONSTRAINTS ALL IMMEDIATE. */
    record SetConstraintsImmediate() implements SettingStatement {}

    /** RESET, of all settings if none is named. */
    record Reset(Optional<String> name) implements SettingStatement {}

    /** SHOW, of all settings if none is named. */
    record Show(Optional<String> name) implements SettingStatement {}

    /** DISCARD, by what it discards. */
    enum Discard implements SettingStatement {
        ALL,
        SEQUENCES,
        PLANS,
        TEMP,
        TEMPORARY
    }
}
