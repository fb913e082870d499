appId: org.flockbench.Flockbench
icon: resources/icon.png
artifactName: flockbench-${version}-${os}-${arch}.${ext}
# Workers, native modules and Skia's font loader all need real files.
asar: false
# Both native modules ship N-API binaries.
npmRebuild: false
files:
  - out/{main,preload,renderer}/**
  - resources/icon.png
  - LICENSE
  - '!node_modules/better-sqlite3/{deps,src}/**'
  - '!node_modules/dejavu-fonts-ttf/ttf/!(DejaVuSans.ttf|DejaVuSans-Oblique.ttf)'
  - '!node_modules/computer-modern/fonts/!(cmu-serif-500-roman.ttf|cmu-serif-500-italic.ttf)'
linux:
  # scripts/dist.js packs the archive and the .deb with the system's tools, which need no download.
  target: dir
  executableName: flockbench
  category: Science
# Neither of these has been tested.
mac:
  target: [dmg, zip]
  category: public.app-category.education
  minimumSystemVersion: '13.0'
  # Apple Silicon runs only what is signed, if only ad hoc. The hardened runtime would then refuse Electron's frameworks.
  identity: '-'
  hardenedRuntime: false
win:
  target: [nsis, zip]
  extraFiles:
    - from: resources/flockbench.cmd
      to: bin/flockbench.cmd
nsis:
  oneClick: false
