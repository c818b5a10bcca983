package io.intarsia.config;

import java.nio.file.Path;

/**
 * The file's {@code queries} section.
 *
 * @param memory the bytes that one statement's operators may hold before they spill to {@code spillDirectory}
 */
public record QuerySettings(long memory, Path spillDirectory) {}
