package io.github.fairsync.example;

import java.util.concurrent.Executor;
import javax.sql.DataSource;
import org.springframework.boot.autoconfigure.thread.Threading;
import org.springframework.boot.task.SimpleAsyncTaskExecutorBuilder;
import org.springframework.boot.task.ThreadPoolTaskExecutorBuilder;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Profile;
import org.springframework.core.env.Environment;

/**
 * The service without fairsync, on Spring Boot's default executors: a {@code ThreadPoolExecutor} of 8 workers, or a virtual
 * thread for each task. Tasks wait for a connection in HikariCP.
 */
@Configuration
@Profile("jdk")
class JdkConfiguration {
    @Bean
    Executor reportPool(
            ThreadPoolTaskExecutorBuilder pool, SimpleAsyncTaskExecutorBuilder threadPerTask, Environment environment) {
        return Threading.VIRTUAL.isActive(environment) ? threadPerTask.build() : pool.build();
    }

    @Bean
    Orders orders(DataSource dataSource) {
        return new Orders(dataSource);
    }
}
