# The image of `clonebench bench --sandbox docker`. Build it from the repository's root:
#   docker build -f agents/Dockerfile -t clonebench-agents .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY .editorconfig Directory.Build.props Directory.Packages.props global.json ./
COPY agents agents
COPY docs/workflows docs/workflows
COPY samples/starter samples/starter
COPY src src
RUN dotnet publish src/CloneBench.Cli --configuration Release --output /opt/clonebench && chmod -R a+rX /opt/clonebench

FROM node:22-bookworm-slim
RUN apt-get update \
  && apt-get install --yes --no-install-recommends \
    bubblewrap ca-certificates chromium-headless-shell curl fonts-dejavu-core fonts-dejavu-extra fonts-liberation \
    fonts-noto-cjk fonts-noto-color-emoji git jq libgtk-3-0 libicu72 procps ripgrep \
  && rm -rf /var/lib/apt/lists/*
RUN npm install --global \
    @anthropic-ai/claude-code@2.1.328 \
    @google/gemini-cli@0.61.0 \
    @mariozechner/pi-coding-agent@0.73.1 \
    @openai/codex@0.169.0 \
    agent-browser@0.41.2 \
  && npm cache clean --force
COPY --from=build /usr/share/dotnet/dotnet /usr/share/dotnet/dotnet
COPY --from=build /usr/share/dotnet/host /usr/share/dotnet/host
COPY --from=build /usr/share/dotnet/shared /usr/share/dotnet/shared
COPY --from=build /opt/clonebench /opt/clonebench
RUN ln -s /usr/share/dotnet/dotnet /usr/local/bin/dotnet && ln -s /opt/clonebench/CloneBench.Cli /usr/local/bin/clonebench
ENV DOTNET_ROOT=/usr/share/dotnet \
  AGENT_BROWSER_EXECUTABLE_PATH=/usr/bin/chromium-headless-shell \
  PLAYWRIGHT_NODEJS_PATH=/usr/local/bin/node
USER node
WORKDIR /workspace
ENTRYPOINT []
CMD ["clonebench", "--help"]
