package io.github.fairsync.example;

import io.github.fairsync.collections.KeyedRejectionException;
import io.github.fairsync.collections.KeyedRejectionException.Reason;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;

@RestControllerAdvice
class Rejections {
    @ExceptionHandler
    ResponseEntity<Void> respond(KeyedRejectionException rejection) {
        int status = rejection.reason() == Reason.LANE_FULL ? 429 : 503;
        return ResponseEntity.status(status).header("Retry-After", "1").build();
    }
}
