package io.github.fairsync.stress.compare;

import io.github.fairsync.stress.subjects.Subject;
import io.github.fairsync.stress.workloads.Shape;
import io.github.fairsync.stress.workloads.Workload;
import java.util.List;

/** Subjects that take turns at one workload of one size. */
public record Contest(Workload workload, Shape shape, List<Subject<?>> subjects) {}
