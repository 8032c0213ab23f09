package kvmx.apps.web.internal;

/** What a request's token allows. */
public enum Access {
  NONE,
  READ,
  WRITE
}
