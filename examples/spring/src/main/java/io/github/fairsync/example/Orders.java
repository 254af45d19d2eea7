package io.github.fairsync.example;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import javax.sql.DataSource;

/** The service's one query. */
class Orders {
    /** H2 answers from memory. Holding the connection this much longer stands for a real database's work. */
    private static final long QUERY_MILLIS = 20;

    private final DataSource dataSource;

    Orders(DataSource dataSource) {
        this.dataSource = dataSource;
    }

    long total(String tenant) throws SQLException, InterruptedException {
        try (Connection connection = dataSource.getConnection();
                PreparedStatement query =
                        connection.prepareStatement("SELECT SUM(amount) FROM orders WHERE tenant = ?")) {
            query.setString(1, tenant);
            Thread.sleep(QUERY_MILLIS);
            try (ResultSet sum = query.executeQuery()) {
                return sum.next() ? sum.getLong(1) : 0;
            }
        }
    }
}
