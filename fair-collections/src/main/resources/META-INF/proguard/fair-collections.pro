# The keep rules in fair-core cover the classes of this jar too.

# FairMap sorts keys whose hash codes collide, if their generic signature shows that they can be compared.
-keepattributes Signature

# JSpecify, JCTools and Agrona may be absent, and ProGuard cannot resolve calls of a VarHandle. A program that uses the
# adapters needs rules of its own for JCTools or Agrona.
-dontwarn io.github.fairsync.collections.**
