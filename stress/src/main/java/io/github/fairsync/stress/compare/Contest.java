package io.github.fairsync.stress.compare;

import io.github.fairsync.stress.subjects.Subject;
import io.github.fairsync.stress.workloads.Shape;
import io.github.fairsync.stress.workloads.Workload;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Subjects that take turns at one workload. In each run, one JVM for each subject goes through all the shapes. */
public record Contest(Workload workload, List<Shape> shapes, List<Subject<?>> subjects) {
    Shape largest() {
        return Collections.max(shapes, Comparator.comparingInt(shape -> shape.threads() + shape.consumers()));
    }
}
