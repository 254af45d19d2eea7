package io.github.fairsync.example;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;
import org.springframework.core.task.TaskDecorator;
import org.springframework.stereotype.Component;

/** Runs a task with its submitter's logging context, and then restores the worker's own. */
@Component
class MdcDecorator implements TaskDecorator {
    @Override
    public Runnable decorate(Runnable task) {
        Map<String, String> submitters = MDC.getCopyOfContextMap();
        return () -> {
            Map<String, String> workers = MDC.getCopyOfContextMap();
            install(submitters);
            try {
                task.run();
            } finally {
                install(workers);
            }
        };
    }

    private static void install(@Nullable Map<String, String> context) {
        MDC.setContextMap(context == null ? Map.of() : context);
    }
}
