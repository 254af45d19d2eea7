package io.github.fairsync.stress.subjects;

/** A key that carries its weight. */
public record Tenant(int number, int weight) {}
