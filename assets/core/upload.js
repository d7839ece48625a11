// Files go to the server as a stream, and their field then holds the id that it gives them.
(() => {
  let request = null;
  const nameOf = (zone) => zone.closest("[data-control]").dataset.control;

  function upload(name, file) {
    const control = document.querySelector(`[data-control="${name}"]`);
    const progress = control.querySelector("progress");
    const limit = Number(control.querySelector(".drop-zone").dataset.limitMb);
    const complain = (message) => kcore.controls.complain(name, message);
    if (!file.size) return complain("The file is empty. Choose another.");
    if (file.size > limit * 1e6) {
      const size = Number((file.size / 1e6).toPrecision(4));
      return complain(
        `The file has ${size} MB, and the server takes up to ${limit} MB. Compress it, or use the kcore command.`,
      );
    }
    complain("");
    request?.abort();
    request = Object.assign(new XMLHttpRequest(), { responseType: "json" });
    request.upload.onprogress = ({ loaded, total }) => (progress.value = loaded / total);
    request.onloadend = () => (progress.hidden = true);
    request.onerror = () => complain("The upload broke off. Check the connection and try again.");
    request.onload = ({ target: { status, response } }) => {
      if (status !== 200) return complain(response?.message ?? `The server refused the file (HTTP ${status}).`);
      // A page can listen for this and call `preventDefault`, to look at the file before using it.
      const detail = { name, id: response.id, filename: file.name };
      const event = new CustomEvent("kcore:upload", { detail, cancelable: true });
      if (document.dispatchEvent(event)) kcore.session.set({ [name]: response.id });
    };
    Object.assign(progress, { hidden: false, value: 0 });
    request.open("POST", kcore.route("_upload"));
    request.send(file);
  }

  kcore.delegate("click", ".drop-zone", (zone) => {
    const chooser = kcore.element("input", { type: "file" });
    chooser.onchange = () => upload(nameOf(zone), chooser.files[0]);
    chooser.click();
  });

  // A file that misses the zone would otherwise replace the page.
  for (const type of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(type, (event) => {
      const zone = document.querySelector(".upload:not([hidden]) .drop-zone");
      if (!zone || !event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      zone.classList.toggle("over", type === "dragover");
      if (type === "drop") upload(nameOf(zone), event.dataTransfer.files[0]);
    });
  }

  kcore.upload = upload;
})();
