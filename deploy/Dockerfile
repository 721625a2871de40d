# From the root of the checkout:
#   docker build --file deploy/Dockerfile --tag tossup .
#   docker run --rm --name tossup --publish 127.0.0.1:8227-8233:8227-8233 tossup
# The keys and ready.json are in the container:
#   docker exec tossup tossup rest --account alice GET /portfolio/balance
#   docker cp tossup:/var/lib/tossup/home/keys .

FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
RUN apt-get update && apt-get install --yes --no-install-recommends gcc libc6-dev libsqlite3-dev zlib1g-dev
# Node.js bundles the web console.
COPY --from=node:22-slim /usr/local /usr/local
WORKDIR /source
COPY . .
RUN ./build-native.sh && mkdir /state

FROM mcr.microsoft.com/dotnet/runtime-deps:10.0
COPY --from=build /source/artifacts/native/tossup /usr/local/bin/
COPY --from=build /source/LICENSE /usr/local/share/doc/tossup/
COPY --from=build --chown=$APP_UID /state /var/lib/tossup
USER $APP_UID
WORKDIR /var/lib/tossup
VOLUME /var/lib/tossup
# A published port does not reach the container's loopback.
ENV TOSSUP_BIND=0.0.0.0 TOSSUP_HOME=/var/lib/tossup/home
EXPOSE 8227-8233
HEALTHCHECK --start-period=30s CMD ["tossup", "rest", "GET", "/exchange/status"]
ENTRYPOINT ["tossup"]
CMD ["serve"]
