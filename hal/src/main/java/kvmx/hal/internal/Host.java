package kvmx.hal.internal;

import java.util.List;

/** A computer's name, and its IPv4 addresses other than loopback. */
public record Host(String name, List<String> addresses) {}
