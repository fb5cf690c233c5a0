// Remembers the visitor's random id, so that a reload or another tab finds the same jobs.
(function (name, id, seconds) {
  document.cookie = `${name}=${id}; path=/; max-age=${seconds}; SameSite=Strict`;
})
