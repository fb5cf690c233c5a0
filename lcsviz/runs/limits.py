"""The old home of a name that is now in `server.limits`."""

MB = 2**20
