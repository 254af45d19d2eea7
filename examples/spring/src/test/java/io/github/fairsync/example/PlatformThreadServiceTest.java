package io.github.fairsync.example;

class PlatformThreadServiceTest extends ServiceContract {
    PlatformThreadServiceTest() {
        super(false, 8);
    }
}
