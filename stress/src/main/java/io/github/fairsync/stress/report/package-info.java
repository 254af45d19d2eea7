/** Results, and their forms as tables, CSV files and charts. */
@NullMarked
package io.github.fairsync.stress.report;

import org.jspecify.annotations.NullMarked;
