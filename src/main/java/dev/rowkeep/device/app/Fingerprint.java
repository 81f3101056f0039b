package dev.rowkeep.device.app;

/** A file's size, and its hash in hexadecimal. */
public record Fingerprint(long size, String hash) {}
