/** What runs inside a forked JVM: one workload on one subject. */
@NullMarked
package io.github.fairsync.stress.workloads;

import org.jspecify.annotations.NullMarked;
