// Remembers the visitor's random id, so that a reload or another tab finds the same jobs.
(function (name, id) {
  document.cookie = `${name}=${id}; path=/; max-age=604800; SameSite=Strict`;
})
