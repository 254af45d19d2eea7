package io.github.fairsync.stress.subjects;

import java.util.concurrent.BlockingQueue;

/** A blocking queue that is measured for its producers, while one consumer drains it. */
public record Intake(BlockingQueue<Object> queue) {}
