package io.github.fairsync.example;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.slf4j.MDC;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;

/** Puts a request's tenant in the logging context. A real service takes it from the caller's credentials. */
@Component
class TenantFilter extends OncePerRequestFilter {
    static final String HEADER = "X-Tenant";

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        try (MDC.MDCCloseable tenant = MDC.putCloseable("tenant", request.getHeader(HEADER))) {
            chain.doFilter(request, response);
        }
    }
}
